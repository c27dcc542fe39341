// Package atomicfile replaces a file whole or not at all, and otherwise treats
// it as a shell's redirection would.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Write makes the file appear with what write wrote, or leaves it as it was.
func Write(path string, write func(io.Writer) error) error {
	target, isDescriptor, err := followLinks(path)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	old, err := os.Stat(target)
	switch {
	case err != nil:
		return replace(target, nil, write)
	case isDescriptor && filepath.Base(target) == "1":
		return write(os.Stdout)
	case isDescriptor && filepath.Base(target) == "2":
		return write(os.Stderr)
	case isDescriptor:
		return writeInPlace(target, os.O_APPEND, write)
	case !old.Mode().IsRegular():
		return writeInPlace(target, 0, write)
	}
	// A rename needs no permission on the file, so this asks for it.
	if err := writeInPlace(target, 0, func(io.Writer) error { return nil }); err != nil {
		return err
	}
	return replace(target, old, write)
}

// followLinks finds where a path leads, even if nothing is there yet. It stops
// at the name of an open descriptor, whose file belongs to whoever opened it.
func followLinks(path string) (target string, isDescriptor bool, err error) {
	const mostLinks = 40
	for range mostLinks {
		dir, name := filepath.Split(path)
		dir, err = filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", false, withoutPath(err)
		}
		path = filepath.Join(dir, name)
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd" {
			return path, true, nil
		}
		link, err := os.Readlink(path)
		if err != nil {
			return path, false, nil
		}
		path = link
		if !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link // Join would cancel ".." against a link
		}
	}
	return "", false, syscall.ELOOP
}

func withoutPath(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return failed.Err
	}
	return err
}

func writeInPlace(path string, flags int, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|flags, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// replace writes beside the file, and then renames. old is nil for a new file.
func replace(path string, old fs.FileInfo, write func(io.Writer) error) error {
	temporary := filepath.Join(filepath.Dir(path), ".assay-"+rand.Text()[:10]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	keptOwner := true
	if old != nil {
		keptOwner = copyOwner(file, old)
		err = file.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = fill(file, write)
	}
	err = cmp.Or(err, file.Close())
	switch {
	case err == nil && keptOwner:
		err = os.Rename(temporary, path)
	case err == nil:
		return copyOver(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Path == temporary {
		return fmt.Errorf("cannot write %s: %w", path, failed.Err)
	}
	return err
}

// copyOver is for another user's file, which a rename would make ours. If the
// copy fails, the whole new content is left beside it.
func copyOver(temporary, path string) error {
	content, err := os.Open(temporary)
	if err != nil {
		return err
	}
	err = writeInPlace(path, os.O_TRUNC, func(w io.Writer) error {
		_, err := io.Copy(w, content)
		return err
	})
	_ = content.Close() // it was only read
	if err != nil {
		return fmt.Errorf("%w; the new content is in %s", err, temporary)
	}
	return os.Remove(temporary)
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 64<<10)
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return file.Sync()
}
