package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// checked is a flag whose setter checks its value.
type checked struct {
	shown string
	set   func(string) error
}

func (c checked) String() string        { return c.shown }
func (c checked) Set(text string) error { return c.set(text) }

// mostCount keeps a slip of the finger from exhausting memory.
const mostCount = 100_000_000

// Count adds a flag for a whole number of at least least.
func (f *Flags) Count(p *int, name string, least int, usage string) {
	shown := ""
	if *p != 0 {
		shown = strconv.Itoa(*p)
	}
	f.Var(checked{shown, func(text string) error {
		n, err := strconv.ParseFloat(text, 64)
		if err != nil || n != math.Floor(n) || n < float64(least) || n > mostCount {
			return fmt.Errorf("give a whole number from %d to %d", least, mostCount)
		}
		*p = int(n)
		return nil
	}}, name, "`number` of "+usage)
}

func positive(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a positive number", text)
	}
	return v, nil
}

// Number adds a flag for a positive number.
func (f *Flags) Number(p *float64, name, usage string) {
	shown := ""
	if *p != 0 {
		shown = strconv.FormatFloat(*p, 'g', -1, 64)
	}
	f.Var(checked{shown, func(text string) (err error) {
		*p, err = positive(text)
		return err
	}}, name, valueOf(usage))
}

// Numbers adds a flag for a list of positive numbers.
func (f *Flags) Numbers(p *[]float64, name, usage string) { list(f, p, name, usage, positive) }

// EachNumbers is Numbers for a list that is handed to set.
func (f *Flags) EachNumbers(name, usage string, set func([]float64)) {
	var values []float64
	f.Numbers(&values, name, usage)
	f.Then(name, func() { set(values) })
}

// EachIndex is Count for a number from zero up that is handed to set.
func (f *Flags) EachIndex(name, usage string, set func(int)) {
	var n int
	f.Count(&n, name, 0, usage)
	f.Then(name, func() { set(n) })
}

// Then makes a flag that takes a value call a function each time that it is set.
func (f *Flags) Then(name string, after func()) {
	own := f.Lookup(name)
	parse := own.Value
	own.Value = checked{parse.String(), func(text string) error {
		err := parse.Set(text)
		if err == nil {
			after()
		}
		return err
	}}
}

// Limit gives a flag for a number its own upper limit.
func (f *Flags) Limit(name string, most int) {
	own := f.Lookup(name)
	parse := own.Value
	own.Value = checked{parse.String(), func(text string) error {
		if n, err := strconv.ParseFloat(text, 64); err == nil && n > float64(most) {
			return fmt.Errorf("give at most %d", most)
		}
		return parse.Set(text)
	}}
}

// Choices adds a flag for a list of names.
func (f *Flags) Choices(p *[]string, name string, allowed []string, usage string) {
	list(f, p, name, usage+", out of "+strings.Join(allowed, ", "), func(text string) (string, error) {
		if !slices.Contains(allowed, text) {
			return "", errors.New("choose from " + strings.Join(allowed, ", "))
		}
		return text, nil
	})
}

// EachChoices is Choices for a list that is handed to set.
func (f *Flags) EachChoices(name string, allowed []string, usage string, set func([]string)) {
	var values []string
	f.Choices(&values, name, allowed, usage)
	f.Then(name, func() { set(values) })
}

// Names adds a flag for a list of names that the caller checks.
func (f *Flags) Names(p *[]string, name, usage string) {
	list(f, p, name, usage, func(text string) (string, error) { return text, nil })
}

// NumberOrZero is Number for a value that may be zero. It is handed to set.
func (f *Flags) NumberOrZero(name, usage string, set func(float64)) {
	f.Func(name, valueOf(usage), func(text string) error {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || !(v >= 0) || math.IsInf(v, 0) {
			return fmt.Errorf("%q is not a number of zero or more", text)
		}
		set(v)
		return nil
	})
}

func list[T float64 | string](f *Flags, p *[]T, name, usage string, parse func(string) (T, error)) {
	shown := strings.ReplaceAll(strings.Trim(fmt.Sprint(*p), "[]"), " ", ",")
	f.Var(checked{shown, func(text string) error {
		var values []T
		for item := range strings.SplitSeq(text, ",") {
			v, err := parse(strings.TrimSpace(item))
			if err != nil {
				return err
			}
			if !slices.Contains(values, v) {
				values = append(values, v)
			}
		}
		*p = values
		return nil
	}}, name, "`list` of "+usage)
}

// valueOf completes the usage of a number, unless that names its value itself, in back quotes.
func valueOf(usage string) string {
	if strings.Contains(usage, "`") {
		return usage
	}
	return "`value` of the " + usage
}
