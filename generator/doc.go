// Package generator validates PDS4 archives and builds sites from them. It is
// the only Go API of pdssite that is meant for other programs.
//
// A fault in an archive is a Finding, not an error: one bad product never stops
// the rest. An error means that there was nothing to read, that an option is
// wrong, or that the machine failed. The input is never written to, and only
// FetchSchemas uses the network.
package generator
