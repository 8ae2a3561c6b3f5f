package scenario

import (
	"fmt"
	"slices"
	"strings"
)

// term is a word that has a meaning of its own, in another tool or in the literature. It is explained,
// and never taken for a misspelling of one of ours.
type term struct {
	words  string // its spellings; case and punctuation do not count
	within string // the keys under which it has this meaning; everywhere if empty
	what   string // "ndnSIM's Zipf exponent"
	key    string // ours for it, dotted; empty if there is none
	value  string // of that key, for a term that is a value
	advice string
}

// findTerm looks a word up for the dotted key at which it was found. A known word in another
// spelling is no term, except where a tool means something else by that spelling, as by PROB_CACHE.
func findTerm(terms []term, word, at string, known []string) (term, bool) {
	section := ""
	if names := namesIn(strings.TrimSuffix(at, ".name")); len(names) > 0 {
		section = names[len(names)-1]
	}
	for _, t := range terms {
		applies := t.within == "" || slices.Contains(strings.Fields(t.within), section)
		if applies && hasRespelling(strings.Fields(t.words), word) && (t.value != "" || !hasRespelling(known, word)) {
			return t, true
		}
	}
	return term{}, false
}

// unscoped drops the scope with which ns-3 and NFD write names, as in ns3::ndn::cs::Lru.
func unscoped(word string) string {
	for _, scope := range []string{"ns3::ndn::cs::", "ns3::ndn::", "nfd::cs::", "/localhost/nfd/strategy/"} {
		word = strings.TrimPrefix(word, scope)
	}
	return word
}

func (t term) keyRemedy(at string, known []string) string {
	own := t.key[strings.LastIndex(t.key, ".")+1:]
	return t.remedy(own, slices.Contains(known, own), inItemsOf(at, t.key), known)
}

func (t term) valueRemedy(at string, known []string) string {
	return t.remedy(t.value, slices.Contains(known, t.value), fmt.Sprintf("`%s: %s`", inItemsOf(at, t.key), t.value), known)
}

// remedy proposes our word if it fits in place of the term, and else says where it goes.
func (t term) remedy(ours string, fits bool, elsewhere string, known []string) string {
	advice := ""
	if t.advice != "" {
		advice = "; " + t.advice
	}
	switch {
	case t.key == "":
		return withChoices("ndnemu has no equivalent of "+t.what+advice+".", known)
	case fits:
		return didYouMean(ours) + " That is " + t.what + advice
	}
	return "for " + t.what + " use " + elsewhere + advice
}
