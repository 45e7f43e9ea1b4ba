package publish

import (
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/pdssite/pdssite/assets"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

const embedded = "embedded"

// style is what an archivist adds to the built-in CSS.
type style struct {
	// Rules is CSS, and File the path of more, with whatever that refers to.
	Rules, File string
}

// bundleAssets returns the bundles by their paths in the site.
func bundleAssets(own style) (map[string][]byte, error) {
	icon, err := assets.Files.ReadFile("icon.svg")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{layout.AssetsDir + "/icon.svg": icon}
	scripts, err := fs.Glob(assets.Files, "*.ts")
	if err != nil {
		return nil, err
	}
	entries := []api.EntryPoint{{InputPath: embedded + ":style.css", OutputPath: "site"}}
	for _, script := range scripts {
		// The public module is bundled with the engine.
		if name := strings.TrimSuffix(script, ".ts"); name+".js" != layout.Module {
			entries = append(entries, api.EntryPoint{InputPath: embedded + ":" + script, OutputPath: name})
		}
	}
	loaders := map[string]api.Loader{}
	for _, extension := range strings.Fields(".png .jpg .jpeg .gif .svg .webp .avif .woff .woff2 .ttf .otf") {
		loaders[extension] = api.LoaderFile
	}
	result := api.Build(api.BuildOptions{
		EntryPointsAdvanced: entries, Outdir: layout.AssetsDir, AssetNames: "file-[hash]", Loader: loaders,
		Bundle: true, Format: api.FormatIIFE, Target: api.ES2022, Charset: api.CharsetASCII,
		Engines: []api.Engine{
			{Name: api.EngineChrome, Version: "111"}, {Name: api.EngineFirefox, Version: "115"}, {Name: api.EngineSafari, Version: "16.4"},
		},
		MinifyWhitespace: true, MinifySyntax: true, MinifyIdentifiers: true,
		Plugins: []api.Plugin{{Name: embedded, Setup: own.setUp}},
	})
	// esbuild only warns of broken CSS, which browsers would silently skip.
	if problems := append(result.Errors, result.Warnings...); len(problems) > 0 {
		problem := problems[0]
		if at := problem.Location; at != nil && at.Namespace != embedded {
			return nil, fault.Input("%s:%d: %s", at.File, at.Line, problem.Text)
		}
		return nil, fmt.Errorf("bundling the pages' scripts and styles: %s", problem.Text)
	}
	for _, file := range result.OutputFiles {
		files[layout.AssetsDir+"/"+filepath.Base(file.Path)] = file.Contents
	}
	return files, nil
}

func (s style) setUp(build api.PluginBuild) {
	build.OnResolve(api.OnResolveOptions{Filter: "^" + embedded + ":"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		return api.OnResolveResult{Path: strings.TrimPrefix(args.Path, embedded+":"), Namespace: embedded}, nil
	})
	build.OnResolve(api.OnResolveOptions{Filter: `^\.`, Namespace: embedded}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		name := path.Join(path.Dir(args.Importer), args.Path)
		if path.Ext(name) == "" {
			name += ".ts"
		}
		return api.OnResolveResult{Path: name, Namespace: embedded}, nil
	})
	build.OnResolve(api.OnResolveOptions{Filter: "^own-file$", Namespace: embedded}, func(api.OnResolveArgs) (api.OnResolveResult, error) {
		absolute, err := filepath.Abs(s.File)
		return api.OnResolveResult{Path: absolute, Namespace: "file"}, err
	})
	build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: embedded}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		source, err := s.source(args.Path)
		if path.Ext(args.Path) == ".css" {
			return api.OnLoadResult{Contents: &source, Loader: api.LoaderCSS}, err
		}
		return api.OnLoadResult{Contents: &source, Loader: api.LoaderTS}, err
	})
}

func (s style) source(name string) (string, error) {
	switch name {
	case "style.css":
		imports := `@import "./site.css"; @import "./own-rules.css";`
		if s.File != "" {
			imports += ` @import "own-file";`
		}
		return imports, nil
	case "own-rules.css":
		return s.Rules, nil
	}
	source, err := assets.Files.ReadFile(name)
	return string(source), err
}
