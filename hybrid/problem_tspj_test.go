package hybrid

import (
	"testing"

	"github.com/tourproof/tourproof/internal/testkit/oracle"
)

func TestTSPJConforms(t *testing.T) { conform(t, oracle.TSPJ) }

func TestTSPJConformsBeyondAHugeLeg(t *testing.T) { conform(t, oracle.TSPJWithHugeLeg) }
