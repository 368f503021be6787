package main

import (
	"fmt"
	"sync"

	"github.com/dsminmax/dsminmax/internal/game/classifier"
	"github.com/dsminmax/dsminmax/internal/harness"
)

// trainings lets several tables list the same run, and train it once. The ladder, for one, ends at both protocols.
type trainings struct {
	mu     sync.Mutex
	byName map[string]*training
}

// of returns the training that has a recipe and a key.
func (all *trainings) of(recipe string, key harness.Key) *training {
	all.mu.Lock()
	defer all.mu.Unlock()
	name := fmt.Sprint(recipe, key)
	if all.byName == nil {
		all.byName = map[string]*training{}
	}
	if all.byName[name] == nil {
		all.byName[name] = &training{}
	}
	return all.byName[name]
}

// training remembers its outcome. One that has failed remembers nothing.
type training struct {
	mu      sync.Mutex
	done    bool
	outcome classifier.Outcome
}

// get returns the outcome, and calls train if there is none yet.
func (t *training) get(train func() (classifier.Outcome, error)) (classifier.Outcome, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.done {
		return t.outcome, nil
	}
	var err error
	t.outcome, err = train()
	t.done = err == nil
	return t.outcome, err
}
