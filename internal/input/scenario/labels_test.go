package scenario

import (
	"slices"
	"strings"
	"testing"
)

func TestLongLabelsKeepWhatDiffers(t *testing.T) {
	shared := strings.Repeat("same,", 15)
	for _, c := range []struct{ texts, want []string }{
		{[]string{"a(x=1,y=2)", "a(x=1,y=3)"}, []string{"a(x=1,y=2)", "a(x=1,y=3)"}},
		{[]string{"lce", "a(x=1," + shared + "y=2)", "a(x=2," + shared + "y=2)"}, []string{"lce", "a(x=1,…)", "a(x=2,…)"}},
		{[]string{"/" + strings.Repeat("data/", 15) + "may/log", "/" + strings.Repeat("data/", 15) + "june/log"}, []string{"…/may/…", "…/june/…"}},
		{[]string{"[n=10," + shared + "n=10]", "[n=10," + shared + "n=100]"}, []string{"…,n=10]", "…,n=100]"}},
		{[]string{strings.Repeat("x", 70) + "1"}, []string{strings.Repeat("x", 30) + "…" + strings.Repeat("x", 28) + "1"}},
	} {
		if got := abridge(c.texts); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
