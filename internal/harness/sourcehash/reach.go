package sourcehash

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// declaration is a function, a method, or a group of types, constants or variables.
type declaration struct {
	node    ast.Decl
	text    []byte
	home    *folder
	imports map[string]string // the module's folders that its file imports, by the name that it gives them
	reached bool
}

// folder is a package of the module.
type folder struct {
	path    string
	all     []*declaration
	named   map[string][]*declaration
	methods map[string][]*declaration // by the name of their type
}

// walk finds every declaration that some roots can reach. It knows no types, so it
// errs toward too many: a name reaches all that bear it in its package, and a type
// reaches all its exported methods, since a library may call them. It reaches another
// method once reached code of its own package selects that name.
type walk struct {
	sources fs.FS
	module  string
	folders map[string]*folder
	// presenters are the methods that the harness calls only after all runs are done.
	// Such a one is reached only if reached code selects its name.
	presenters []string
	selected   map[selector]bool
	waiting    map[selector][]*declaration // methods that wait for their name to be selected
}

// selector is a name after a dot. One that is not exported belongs to a package.
type selector struct {
	name string
	home *folder
}

func (d *declaration) selector(name *ast.Ident) selector {
	if name.IsExported() {
		return selector{name: name.Name}
	}
	return selector{name.Name, d.home}
}

// load parses a package, and reaches what runs when it is imported.
func (w *walk) load(dir string) *folder {
	if f := w.folders[dir]; f != nil {
		return f
	}
	f := &folder{path: dir, named: map[string][]*declaration{}, methods: map[string][]*declaration{}}
	w.folders[dir] = f
	names, _ := fs.Glob(w.sources, dir+"/*.go") // a folder that is missing has no files
	for _, name := range slices.DeleteFunc(names, isTest) {
		w.parse(f, name)
	}
	w.reachName(f, "init")
	w.reachName(f, "_")
	return f
}

func (w *walk) parse(f *folder, name string) {
	text, _ := fs.ReadFile(w.sources, name) // it has just been listed
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
	if err != nil {
		return // the program was compiled from these files
	}
	imports := map[string]string{}
	for _, spec := range file.Imports {
		dir, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, "\"`"), w.module+"/")
		switch {
		case !ours:
		case spec.Name != nil:
			imports[spec.Name.Name] = dir
		default:
			imports[path.Base(dir)] = dir
		}
	}
	for _, node := range file.Decls {
		d := &declaration{
			node: node, text: text[node.Pos()-file.FileStart : node.End()-file.FileStart], home: f, imports: imports,
		}
		f.all = append(f.all, d)
		if function, ok := node.(*ast.FuncDecl); ok && function.Recv != nil {
			receiver := receiverName(function)
			f.methods[receiver] = append(f.methods[receiver], d)
			continue
		}
		for _, declared := range namesOf(node) {
			f.named[declared] = append(f.named[declared], d)
		}
	}
}

func receiverName(method *ast.FuncDecl) string {
	for node := range ast.Preorder(method.Recv.List[0].Type) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}

func namesOf(node ast.Decl) (names []string) {
	if function, ok := node.(*ast.FuncDecl); ok {
		return []string{function.Name.Name}
	}
	for _, spec := range node.(*ast.GenDecl).Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			names = append(names, spec.Name.Name)
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				names = append(names, name.Name)
			}
		}
	}
	return names
}

func (w *walk) reachName(f *folder, name string) {
	for _, d := range f.named[name] {
		w.reach(d)
	}
}

func (w *walk) reach(d *declaration) {
	if d.reached {
		return
	}
	d.reached = true
	if _, isFunction := d.node.(*ast.FuncDecl); !isFunction {
		for _, name := range namesOf(d.node) {
			w.reachMethods(d.home.methods[name])
		}
	}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.InterfaceType: // it has no code, and a method that implements it names the same types
			return false
		case *ast.Ident:
			w.reachName(d.home, node.Name)
		case *ast.SelectorExpr:
			if qualifier, ok := node.X.(*ast.Ident); ok && d.imports[qualifier.Name] != "" {
				w.reachName(w.load(d.imports[qualifier.Name]), node.Sel.Name)
			}
			w.selectName(d.selector(node.Sel))
			ast.Inspect(node.X, visit)
			return false
		}
		return true
	}
	ast.Inspect(d.node, visit)
}

// reachMethods takes the methods of a type that has been reached.
func (w *walk) reachMethods(methods []*declaration) {
	for _, d := range methods {
		name := d.node.(*ast.FuncDecl).Name
		s := d.selector(name)
		if w.selected[s] || name.IsExported() && !slices.Contains(w.presenters, name.Name) {
			w.reach(d)
		} else {
			w.waiting[s] = append(w.waiting[s], d)
		}
	}
}

func (w *walk) selectName(name selector) {
	if w.selected[name] {
		return
	}
	w.selected[name] = true
	for _, d := range w.waiting[name] {
		w.reach(d)
	}
}
