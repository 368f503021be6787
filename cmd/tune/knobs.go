package main

import (
	"math"
	"reflect"
	"strconv"

	"github.com/dsminmax/dsminmax/internal/game/gan"
	"github.com/dsminmax/dsminmax/internal/numeric/portable"
)

// knob multiplies one setting by a factor.
type knob func(factor float64)

// knobs returns every number in a recipe's settings that is not zero, so a new method
// needs no code here. A field's tag may say tune:"fixed", give a largest value such as
// tune:"0.9", or ask for whole tiles of rows by tune:"tiles". A recipe without aids gains none.
func knobs(r *gan.Recipe) []knob {
	all := knobsIn(reflect.ValueOf(&r.Game.Open), "")
	if r.Game.Aids != gan.NoAids() {
		all = append(all, knobsIn(reflect.ValueOf(&r.Game.Aids), "")...)
	}
	return append(all, knobsIn(reflect.ValueOf(r.Settings), "")...)
}

func knobsIn(v reflect.Value, tag string) (all []knob) {
	if tag == "fixed" || v.IsZero() {
		return nil
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return knobsIn(v.Elem(), tag)
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				all = append(all, knobsIn(value, field.Tag.Get("tune"))...)
			}
		}
	case reflect.Array, reflect.Slice:
		for i := range v.Len() {
			all = append(all, knobsIn(v.Index(i), tag)...)
		}
	case reflect.Float64:
		most, err := strconv.ParseFloat(tag, 64)
		if err != nil {
			most = math.Inf(1)
		}
		return []knob{func(factor float64) {
			rounded, _ := strconv.ParseFloat(strconv.FormatFloat(min(v.Float()*factor, most), 'g', 2, 64), 64)
			v.SetFloat(rounded)
		}}
	case reflect.Int:
		unit := int64(1)
		if tag == "tiles" {
			unit = 64
		}
		return []knob{func(factor float64) { v.SetInt(unit * int64(math.Round(max(float64(v.Int()/unit)*factor, 1)))) }}
	}
	return all
}

// moved returns r with each knob multiplied by exp(at), and with as many epochs as
// keep its work at the given share of r's. The meter measures what an epoch costs.
func moved(r gan.Recipe, at []float64, share float64) gan.Recipe {
	const roundTo = 100
	work := r.Seconds() * share
	r = r.Clone()
	for i, turn := range knobs(&r) {
		turn(portable.Exp(at[i]))
	}
	r.EpochCost = math.Ceil(10*r.MeasureEpoch()) / 10
	epochs := float64(r.Game.Epochs) * work / r.Seconds()
	r.Game.Epochs = roundTo * max(1, int(math.Round(epochs/roundTo)))
	return r
}
