package journal

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/dsminmax/dsminmax/internal/process"
)

// lockedFile is a locked file that is only added to. It keeps its text, so that it
// can write the file again if that is deleted or replaced.
type lockedFile struct {
	path   string
	say    func(string)
	file   *os.File
	info   os.FileInfo
	text   []byte
	synced time.Time
}

func openLocked(path string, say func(string)) (*lockedFile, error) {
	f := &lockedFile{path: path, say: say}
	var err error
	f.text, err = f.open()
	return f, err
}

// open locks the file at the path, and returns what it holds.
func (f *lockedFile) open() (text []byte, err error) {
	// Not O_APPEND: on Windows such a file cannot be truncated, and WriteAt refuses it.
	file, err := os.OpenFile(f.path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("%w; give -journal a file that can be written", err)
	}
	info, err := file.Stat()
	switch {
	case err != nil || !info.Mode().IsRegular():
		err = errors.New("this is not an ordinary file; name another")
	case !process.Lock(file):
		err = errors.New("another minmax is using it; wait for that, or name another file")
	default:
		text, err = io.ReadAll(file)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	f.file = file
	f.info = info
	return text, nil
}

// inPlace reports whether the path still leads to the open file, at its full length.
func (f *lockedFile) inPlace() bool {
	info, err := os.Stat(f.path)
	return err == nil && os.SameFile(info, f.info) && info.Size() == int64(len(f.text))
}

// restore writes the whole file again. What has taken its place is saved beside it.
func (f *lockedFile) restore() error {
	_ = f.file.Close() // its text is here
	if err := os.MkdirAll(filepath.Dir(f.path), 0o777); err != nil {
		return err
	}
	found, err := f.open()
	if err != nil {
		return err
	}
	message := "the journal " + f.path + " was deleted or replaced, so it is written again"
	if !bytes.HasPrefix(f.text, found) {
		aside, err := os.CreateTemp(filepath.Dir(f.path), filepath.Base(f.path)+".replaced-")
		if err != nil {
			return err
		}
		_, err = aside.Write(found)
		if err := errors.Join(err, aside.Close()); err != nil {
			return err
		}
		message += "; what stood there is now in " + aside.Name()
	}
	f.say(message)
	_, err = f.file.WriteAt(f.text, 0)
	return errors.Join(err, f.file.Truncate(int64(len(f.text))))
}

func (f *lockedFile) add(text []byte) (err error) {
	if !f.inPlace() {
		err = f.restore()
	}
	if err == nil {
		_, err = f.file.WriteAt(text, int64(len(f.text)))
	}
	if err != nil {
		return fmt.Errorf("journal %s: %w; make room, and the same command resumes", f.path, err)
	}
	f.text = append(f.text, text...)
	if time.Since(f.synced) < time.Second { // a sync guards against a power cut; a kill loses no write
		return nil
	}
	f.synced = time.Now()
	return f.file.Sync()
}

func (f *lockedFile) truncate(length int) error {
	f.text = f.text[:length]
	return f.file.Truncate(int64(length))
}

func (f *lockedFile) overwrite(at int, text []byte) error {
	copy(f.text[at:], text)
	_, err := f.file.WriteAt(text, int64(at))
	return err
}

func (f *lockedFile) close() error {
	var err error
	onDisk, _ := os.ReadFile(f.path) // one that cannot be read is restored
	if !bytes.Equal(onDisk, f.text) {
		err = f.restore()
	}
	return errors.Join(err, f.file.Sync(), f.file.Close())
}
