package external

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/dsminmax/dsminmax/internal/methods"
	"github.com/dsminmax/dsminmax/solver"
)

// TestMain lets the test binary be a method that speaks the frames itself, with a fault of choice.
func TestMain(m *testing.M) {
	if os.Getenv("DSMINMAX_FRAMES") == "" {
		os.Exit(m.Run())
	}
	fmt.Print("a banner that ends like the start of the greeting\x00", greeting)
	description := receive()
	point := []float64{description[8], description[11]}
	switch os.Args[1] {
	case "crash":
		fmt.Fprintln(os.Stderr, "no such module")
		os.Exit(3)
	case "hang":
		time.Sleep(time.Hour)
	case "nan":
		point[1] = math.NaN()
	case "short":
		point = point[:1]
	case "lazy":
		return
	case "probe": // it answers with the value and the min player's loss at the start
		send(1, point)
		value := receive()[0]
		send(5, point)
		send(4, []float64{value, receive()[0]})
		return
	}
	for {
		send(2, point)
		point[0] -= receive()[0] / 4
		send(4, point)
	}
}

// send and receive follow the manual, and share no code with the other side.
func send(kind uint32, numbers []float64) {
	if cmp.Or(binary.Write(os.Stdout, binary.LittleEndian, [2]uint32{kind, uint32(len(numbers))}),
		binary.Write(os.Stdout, binary.LittleEndian, numbers)) != nil {
		os.Exit(0)
	}
}

func receive() []float64 {
	var header [2]uint32
	err := binary.Read(os.Stdin, binary.LittleEndian, &header)
	numbers := make([]float64, header[1])
	if cmp.Or(err, binary.Read(os.Stdin, binary.LittleEndian, numbers)) != nil || header[0] == 18 {
		os.Exit(0)
	}
	return numbers
}

// play lets a command minimise (x - 1)² from 9, with a budget of some gradients.
func play(t *testing.T, command string, patience time.Duration, gradients int) (x float64, _ error) {
	candidates, err := Candidates(command, patience)
	if err != nil {
		t.Fatal(err)
	}
	played, err := methods.Play(t.Context(), candidates(methods.Traits{})[0], methods.Problem{
		X: methods.Player{Start: []float64{9}}, Y: methods.Player{Start: []float64{0}},
		Value: func(x, _ []float64) float64 { return (x[0] - 1) * (x[0] - 1) },
		GradX: func(grad, x, _ []float64) { grad[0] = 2 * (x[0] - 1) },
		GradY: func(grad, _, _ []float64) { grad[0] = 0 },
		Limit: methods.Limit{Budget: gradients * methods.GradientCost},
	}, methods.Curve{})
	switch {
	case err != nil:
		return 0, err
	case played.Diverged:
		return played.X[0], methods.ErrDiverged
	}
	return played.X[0], nil
}

// Each step halves the distance from 1, so the answer counts the epochs that the budget has paid for.
func TestTheMeterEndsAProgramAtItsBudget(t *testing.T) {
	if x, err := play(t, os.Args[0]+" sound", Patience, 3); x != 2 || err != nil {
		t.Errorf("three steps lead to %v; %v", x, err)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for fault, want := range map[string]string{
		"crash": "exit status 3). Its last words:\n    no such module", "hang": "it hangs",
		"short": "wrong length", "lazy": "gave no answer",
	} {
		patience := Patience
		if fault == "hang" {
			patience = time.Second
		}
		if _, err := play(t, os.Args[0]+" "+fault, patience, 1000); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", fault, err)
		}
	}
}

func TestAProgramThatOverflowsHasDivergedLikeAnyMethod(t *testing.T) {
	if x, err := play(t, os.Args[0]+" nan", Patience, 1000); x != 9 || !errors.Is(err, methods.ErrDiverged) {
		t.Errorf("got %v, %v", x, err)
	}
}

func TestAnEditedScriptIsAnotherMethod(t *testing.T) {
	script := filepath.Join(t.TempDir(), "my method.py")
	settings := map[string]bool{}
	for _, text := range []string{"one", "two", "one"} {
		err := os.WriteFile(script, []byte(text), 0o600)
		candidates, other := Candidates(os.Args[0]+" '"+script+"'", Patience)
		if err := cmp.Or(err, other); err != nil {
			t.Fatal(err)
		}
		settings[methods.Encode(candidates(methods.Traits{})[0])] = true
	}
	if len(settings) != 2 {
		t.Errorf("two texts give the settings %v", settings)
	}
}

func TestEachLossIsServedAndTheAnswerIsProjected(t *testing.T) {
	candidates, err := Candidates(os.Args[0]+" probe", Patience)
	if err != nil {
		t.Fatal(err)
	}
	player := methods.Player{Start: []float64{0}, Bounds: solver.Bounds{Lower: []float64{-2}, Upper: []float64{2}}}
	played, err := methods.Play(t.Context(), candidates(methods.Traits{})[0], methods.Problem{
		X: player, Y: player, Limit: methods.Limit{Budget: 9},
		Value:   func(_, _ []float64) float64 { return 5 },
		MinLoss: func(_, _ []float64) float64 { return -5 },
	}, methods.Curve{})
	if got := fmt.Sprint(played.X, played.Y); err != nil || got != "[2] [-2]" {
		t.Errorf("got %s, %v", got, err)
	}
}
