package finding

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func setsSeverity(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.AssignStmt:
		return slices.ContainsFunc(node.Lhs, func(target ast.Expr) bool {
			field, ok := target.(*ast.SelectorExpr)
			return ok && field.Sel.Name == "Severity"
		})
	case *ast.KeyValueExpr:
		key, ok := node.Key.(*ast.Ident)
		return ok && key.Name == "Severity"
	}
	return false
}

func TestNoCheckSetsASeverityItself(t *testing.T) {
	// The archive only reads back what was stored.
	exempt := []string{"../finding", "../archive"}
	files, seen := token.NewFileSet(), 0
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if !setsSeverity(node) {
				continue
			}
			seen++
			if !slices.Contains(exempt, filepath.ToSlash(filepath.Dir(path))) {
				t.Errorf("%s sets a severity: declare a Case of the rule instead", files.Position(node.Pos()))
			}
		}
		return nil
	})
	if err != nil || seen == 0 {
		t.Fatalf("found %d places, and the error %v", seen, err)
	}
}
