package files

import (
	"os"
	"strings"
	"testing"
)

func read(path string) string {
	text, _ := os.ReadFile(path)
	return string(text)
}

func TestAFailedWriteChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	_ = os.WriteFile("a", []byte("old"), 0o600)
	err := Replace(Set{"a": []byte("new"), "z/b": nil}, true)
	if left, _ := os.ReadDir("."); err == nil || read("a") != "old" || len(left) != 1 {
		t.Errorf("got %v, with the files %v", err, left)
	}
}

func TestAFailedRenameIsRolledBackOrNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	defer func() { rename = os.Rename }()
	for failures, want := range map[int]string{1: "no file has changed", 2: "a are new"} {
		_ = os.WriteFile("a", []byte("old"), 0o600)
		calls := 0
		rename = func(from, to string) error {
			calls++
			if calls > 2 && calls <= 2+failures {
				return os.ErrPermission
			}
			return os.Rename(from, to)
		}
		err := Replace(Set{"a": []byte("new"), "b": nil, "c": nil}, true)
		left, _ := os.ReadDir(".")
		if err == nil || !strings.Contains(err.Error(), want) || (read("a") == "old") != (failures == 1) ||
			len(left) != 1 {
			t.Errorf("got %v, with the files %v and a = %q", err, left, read("a"))
		}
	}
}
