package datafile

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// ReadLimited reads a file of at most so many bytes.
func ReadLimited(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; check the path", err)
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, fmt.Errorf("%w; name a file", err)
	}
	if int64(len(text)) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB; make it smaller", path, limit>>20)
	}
	return text, nil
}

// ReadFile parses a file, and refuses one with a line that cannot be read. Its errors name the file.
func ReadFile(path string, parse func(raw []byte) (*Sheet, error)) (*Sheet, error) {
	raw, err := ReadLimited(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	sheet, err := parse(raw)
	if err == nil && len(sheet.Faults) > 0 {
		err = sheet.Faults[0]
	}
	return sheet, In(path, err)
}

// In puts a file's name before an error, with its line if it has one. It passes on nil.
func In(path string, err error) error {
	if e, ok := errors.AsType[*Error](err); ok && e.Line > 0 {
		return fmt.Errorf("%s: line %d: %w", path, e.Line, err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
