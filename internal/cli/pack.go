package cli

import (
	"archive/tar"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

func init() { commands = append(commands, packCommand) }

func packCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:   "pack DIR",
		Short: "Write a folder of results to standard output as .tar.gz",
		Long: "Write what a folder holds to standard output as .tar.gz, leaving out unfinished runs, hidden files and\n" +
			"symbolic links. It gets results out of a container, where there is no tar.",
		Example: "  ndnemu pack results/mapc-grid > mapc-grid.tar.gz\n" +
			"  kubectl -n ndnemu exec ndnemu-fetch -- ndnemu pack /results > results.tar.gz",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(command *cobra.Command, args []string) error {
			if term.IsTerminal(int(os.Stdout.Fd())) {
				return badinput.At("", 0, "add `> FILE.tar.gz`, and give a container no terminal", "an archive cannot be written to a terminal")
			}
			if _, err := os.ReadDir(args[0]); err != nil {
				return badinput.At(args[0], 0, "name a folder of results", "cannot be read as a folder: %v", errors.Unwrap(err))
			}
			return pack(command.Context(), os.DirFS(args[0]), c.out)
		},
	}
}

// pack leaves the archive without its end if it fails, so that tar does not take a part for the whole.
func pack(ctx context.Context, folder fs.FS, out io.Writer) error {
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
