package finding

// Codes for how a release follows the last one.
const (
	ReleaseLabelChanged     Code = "release.label_changed"
	ReleaseDataChanged      Code = "release.data_changed"
	ReleaseMembersChanged   Code = "release.members_changed"
	ReleaseVersionBackwards Code = "release.version_backwards"
	ReleaseMemberDropped    Code = "release.member_dropped"
	ReleaseHistory          Code = "release.history_behind"
	ReleaseWithdrawn        Code = "release.withdrawn"
	ReleaseVersionJump      Code = "release.version_jump"
	ReleaseFileCarried      Code = "release.file_carried"
)

var releaseRules = []Rule{
	{ReleaseLabelChanged, Error, "A label has changed under a published LIDVID",
		"People cite a LIDVID, so it must mean the same bytes for ever. The smallest change to a label needs a new version.", "6D.3.1"},
	{ReleaseDataChanged, Error, "A data file has changed under a published LIDVID",
		"People cite a LIDVID, so it must mean the same bytes for ever. The smallest change to a file needs a new version.", "6D.3.1"},
	{ReleaseMembersChanged, Error, "A collection's or bundle's members have changed, but not its version",
		"Adding or removing a member, or listing another version of one, makes a new version of the collection or bundle.", "6D.3.1"},
	{ReleaseVersionBackwards, Error, "A version goes backwards",
		"Versions are issued in order, and searches find only the highest. 1.10 is later than 1.9.", "6D.3.1"},
	{ReleaseMemberDropped, Warning, "A collection or bundle no longer lists some members",
		"Most collections accumulate, so that their latest version lists all that they ever held. " +
			"For one that lists only each release's products, set this code to \"off\".", "6D.3.1"},
	{ReleaseHistory, Warning, "A Modification_History does not reach the product's version",
		"A label that keeps a history should say in it what the new version changes.", "6D.3.1"},
	{ReleaseWithdrawn, Warning, "A whole release no longer holds a published LIDVID",
		"A site built from this release alone loses that product's page and files. A release counts as whole if it repeats at least half " +
			"of the last one's basic products, or needs no member from it.", "6D.3.1"},
	{ReleaseVersionJump, Note, "A version skips numbers",
		"After 1.0 comes 1.1 or 2.0. A gap is allowed, but it is often a slip, and a published version cannot be taken back.", "6D.3.1"},
	{ReleaseFileCarried, Note, "A file is taken from an earlier release",
		"A delta may leave out a file that has not changed, such as a bundle's readme.", "6D.3.1"},
}
