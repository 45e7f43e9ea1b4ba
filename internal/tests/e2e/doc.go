// Package e2e tests built sites from the outside: through query and serve, in
// Chromium, and, with the build tag clients, through other people's programs.
package e2e
