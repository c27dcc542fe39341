package reference

// A File is one member of an archive, or one file of a folder.
type File struct {
	// Name has slashes between its parts. It is "" for a member that has none.
	Name string
	Data []byte
	// IsFolder marks an entry for a folder.
	IsFolder bool
	// IsOpaque marks a member that is compressed in a way that the specification leaves open,
	// and that the reference cannot undo. Its name and data are as stored.
	IsOpaque bool
	// IsCompressed marks any member that is compressed in such a way.
	IsCompressed bool
	// Aliases holds any other text of a member's that a tool might take for a path.
	Aliases []string
}

// Archiving is what an archive format adds to its [Traits].
type Archiving struct {
	// Files returns the members of a value, in order.
	Files func(v Value, opts *Options) []File
	// Pack writes an archive of files, in order, whatever their names are.
	Pack func(files []File) ([]byte, error)
	// LastWins says that of the members with one name, only the last counts.
	LastWins bool
}
