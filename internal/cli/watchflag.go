package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/output/watch"
)

// watchFlag is --watch [HOST:PORT].
type watchFlag struct {
	address string
	page    *watch.Page // nil without the flag
}

// addTo is for a command that has its RunE and takes a scenario. The page is served for as long as that runs.
func (f *watchFlag) addTo(command *cobra.Command) {
	command.Flags().StringVar(&f.address, "watch", "", "serve a live page of the work, on `HOST:PORT` or else on a free port of loopback")
	flag, checkArgs, run := command.Flags().Lookup("watch"), command.Args, command.RunE
	flag.NoOptDefVal = watch.AnyPort
	command.Args = func(command *cobra.Command, args []string) error {
		if flag.Changed {
			_, args = f.separate(args)
		}
		return checkArgs(command, args)
	}
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		if !flag.Changed {
			return run(command, args)
		}
		address, args := f.separate(args)
		if f.page, err = watch.Listen(address, command.Name(), strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0]))); err != nil {
			return err
		}
		err = run(command, args)
		f.page.Close(err)
		return err
	}
}

// A port alone counts too, so that its error can say how to write an address.
var addressLike = regexp.MustCompile(`(^|:)\d+$`)

// separate takes the address out of the arguments, where the parser leaves it when it follows the flag after a space.
func (f *watchFlag) separate(args []string) (address string, others []string) {
	at := slices.IndexFunc(args, func(arg string) bool {
		_, err := os.Stat(arg)
		return err != nil && addressLike.MatchString(arg)
	})
	if f.address != watch.AnyPort || at < 0 {
		return f.address, args
	}
	return args[at], slices.Delete(slices.Clone(args), at, at+1)
}
