package datafile

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"io"

	"github.com/gabriel-vasile/mimetype"
)

type unpacker func(io.Reader) (io.Reader, error)

// unpackers has one for each kind of packed file.
var unpackers = map[string]unpacker{
	"application/gzip":    func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) },
	"application/x-bzip2": func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil },
}

// mostLayers allows for a download that was packed twice.
const mostLayers = 2

// unpack returns the content of a gzip or bzip2 file, or any other file as it is, with its kind.
func unpack(raw []byte) ([]byte, *mimetype.MIME, error) {
	for layer := 0; ; layer++ {
		kind := mimetype.Detect(raw)
		open := unpackers[kind.String()]
		if open == nil || layer == mostLayers {
			return raw, kind, nil
		}
		// A first pass only measures, so that a small file cannot claim much memory.
		switch size, err := pour(io.Discard, open, raw); {
		case err != nil:
			return nil, nil, At(0, "the packed file is damaged or cut short (%v); download or pack it again", err)
		case size > MaxBytes:
			return nil, nil, ErrTooLarge
		}
		var content bytes.Buffer
		_, _ = pour(&content, open, raw) // as in the first pass
		raw = content.Bytes()
	}
}

func pour(into io.Writer, open unpacker, packed []byte) (int64, error) {
	content, err := open(bytes.NewReader(packed))
	if err != nil {
		return 0, err
	}
	return io.Copy(into, io.LimitReader(content, MaxBytes+1))
}
