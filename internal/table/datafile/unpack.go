package datafile

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"io"
)

// unpack returns the content of a gzip or bzip2 file, and any other file as it is.
func unpack(raw []byte) ([]byte, error) {
	for range 2 { // a download is sometimes packed twice
		var open func() (io.Reader, error)
		switch packed := raw; {
		case bytes.HasPrefix(raw, []byte("\x1F\x8B")):
			open = func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(packed)) }
		case len(raw) > 10 && string(raw[:3]) == "BZh" &&
			(string(raw[4:10]) == "1AY&SY" || string(raw[4:10]) == "\x17\x72\x45\x38\x50\x90"):
			open = func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(packed)), nil }
		default:
			return raw, nil
		}
		// A first pass only measures, so that a small file cannot claim much memory.
		var lines lineCounter
		size, err := pour(&lines, open)
		switch {
		case size > MaxBytes:
			return nil, At(int(lines)+1,
				"unpacked, the file passes the limit of %d MiB here; take a sample of its rows", MaxBytes>>20)
		case err != nil:
			return nil, At(int(lines)+1, "the packed file is damaged or cut short here (%v); download or pack it again",
				err)
		}
		content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		if _, err := pour(content, open); err != nil {
			return nil, err
		}
		raw = content.Bytes()
	}
	return raw, nil
}

func pour(into io.Writer, open func() (io.Reader, error)) (int64, error) {
	r, err := open()
	if err != nil {
		return 0, err
	}
	return io.Copy(into, io.LimitReader(r, MaxBytes+1))
}

type lineCounter int

func (c *lineCounter) Write(p []byte) (int, error) {
	*c += lineCounter(bytes.Count(p, []byte("\n")))
	return len(p), nil
}
