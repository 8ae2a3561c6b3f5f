package results

import (
	"archive/tar"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Pack writes a folder as .tar.gz, without its hidden files and symbolic links. If it fails, it leaves the
// archive without its end, so that tar does not take a part for the whole.
func Pack(ctx context.Context, dir string, out io.Writer) error {
	if _, err := os.ReadDir(dir); err != nil {
		return badinput.At(dir, 0, "name a folder of results", "cannot be read as a folder: %v", errors.Unwrap(err))
	}
	folder := os.DirFS(dir)
	compressed := gzip.NewWriter(out)
	archive := tar.NewWriter(compressed)
	own, _ := os.Stdout.Stat() // the archive may be growing inside the folder
	err := fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		// Only root may read a volume's lost+found.
		if strings.HasPrefix(entry.Name(), ".") || entry.Name() == "lost+found" {
			if entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		if !entry.Type().IsRegular() {
			return ctx.Err()
		}
		return errors.Join(ctx.Err(), packFile(archive, folder, path, own))
	})
	if err != nil {
		return err
	}
	return errors.Join(archive.Close(), compressed.Close())
}

// packFile takes the size from the open file, since a run may replace a summary at any time.
func packFile(archive *tar.Writer, folder fs.FS, path string, except fs.FileInfo) error {
	file, err := folder.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil || os.SameFile(info, except) {
		return err
	}
	if err := archive.WriteHeader(&tar.Header{Name: path, Mode: 0o644, Size: info.Size(), ModTime: info.ModTime()}); err != nil {
		return err
	}
	_, err = io.CopyN(archive, file, info.Size())
	return err
}
