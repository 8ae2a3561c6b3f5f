package ram

import "os"

func readSystem() Bound { return readLinux(os.DirFS("/"), Used()) }
