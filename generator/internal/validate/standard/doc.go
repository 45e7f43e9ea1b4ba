// Package standard holds only tests: that every code has a passing and a failing
// case, and that docs/standard.md agrees with the rules.
package standard
