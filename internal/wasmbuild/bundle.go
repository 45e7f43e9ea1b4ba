package wasmbuild

import (
	"encoding/json"
	"fmt"
	"path"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/pdssite/pdssite"
)

const (
	supportModule = "wasm_exec"
	banner        = "/*! pdssite (Apache-2.0), with Go's wasm_exec.js (Copyright The Go Authors, BSD-3-Clause) */"
)

// bundleScript returns pdssite.js, with the worker's whole script as a string within it.
func bundleScript(support []byte, leanPath, wholePath string) ([]byte, error) {
	worker, err := bundle(`import "`+supportModule+`"; import "./engine/worker";`, support, api.BuildOptions{})
	if err != nil {
		return nil, err
	}
	return bundle(`import "./pdssite";`, support, api.BuildOptions{
		Define: map[string]string{"WORKER_SOURCE": quote(string(worker)), "LEAN_MODULE": quote(leanPath), "WHOLE_MODULE": quote(wholePath)},
		Banner: map[string]string{"js": banner},
	})
}

func quote(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

func bundle(entry string, support []byte, options api.BuildOptions) ([]byte, error) {
	options.Stdin = &api.StdinOptions{Contents: entry}
	options.Bundle, options.Format, options.Target = true, api.FormatIIFE, api.ES2022
	options.MinifyWhitespace, options.MinifyIdentifiers, options.MinifySyntax = true, true, true
	options.TsconfigRaw = `{"compilerOptions": {"alwaysStrict": true}}`
	options.Plugins = []api.Plugin{{Name: "embedded", Setup: func(build api.PluginBuild) { readEmbedded(build, support) }}}
	result := api.Build(options)
	if len(result.Errors) > 0 {
		return nil, fmt.Errorf("bundling pdssite.js: %s", api.FormatMessages(result.Errors, api.FormatMessagesOptions{})[0])
	}
	return result.OutputFiles[0].Contents, nil
}

func readEmbedded(build api.PluginBuild, support []byte) {
	const namespace = "embedded"
	build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		folder := "."
		if args.Namespace == namespace {
			folder = path.Dir(args.Importer)
		}
		return api.OnResolveResult{Path: path.Join(folder, args.Path), Namespace: namespace}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: namespace}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		if args.Path == supportModule {
			return api.OnLoadResult{Contents: new(string(support)), Loader: api.LoaderJS}, nil
		}
		source, err := pdssite.Sources.ReadFile("assets/" + args.Path + ".ts")
		return api.OnLoadResult{Contents: new(string(source)), Loader: api.LoaderTS}, err
	})
}
