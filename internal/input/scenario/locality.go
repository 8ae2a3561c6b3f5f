package scenario

import "fmt"

// ShotNoise is the name of the Popularity whose contents are born, are asked for over a lifespan, and fade.
const ShotNoise = "shot-noise"

// Exponential is the Profile of shot-noise contents whose requests fall by a factor of e in each lifespan.
const Exponential = "exponential"

// With fewer contents or a steeper law, clients could search for ages for a content that is alive.
const (
	leastShotNoiseContents = 20
	mostShotNoiseAlpha     = 4
)

// RateSkew divides a group's total rate among its clients by a Zipf law.
type RateSkew struct {
	Beta float64 `yaml:"beta,short" example:"0.8" min:"0" max:"10"`
	By   string  `yaml:"by" default:"random" oneof:"random degree"`
}

// ByDegree ranks clients, or weighs routers, by their router's number of links to other routers.
const ByDegree = "degree"

// HasShotNoise reports whether the clients ask by the shot-noise model.
func (cl *Client) HasShotNoise() bool { return cl.Popularity != nil && cl.Popularity.Name == ShotNoise }

// checkLocality runs after the clients have their prefixes and arrivals.
func (s *Scenario) checkLocality(root cursor) error {
	first := map[string]int{} // by prefix: the first group with shot noise
	for i := range s.Clients {
		client, c := &s.Clients[i], root.child("clients").item(i)
		if err := client.checkRateSkew(c); err != nil {
			return err
		}
		if !client.HasShotNoise() {
			continue
		}
		if err := client.checkShotNoise(c, s.ProducerFor(client.Prefix)); err != nil {
			return err
		}
		if earlier, known := first[client.Prefix]; !known {
			first[client.Prefix] = i
		} else if *s.Clients[earlier].Popularity != *client.Popularity {
			return c.child("popularity").errorf("write the same, or give each class of contents a prefix of its own",
				"clients.%d has other shot noise under %s, and a content has one life for all clients", earlier, quote(client.Prefix))
		}
	}
	for i, reservation := range s.Routers.Reservations {
		if group, fleeting := first[reservation.Prefix]; fleeting {
			root.child("routers").child("reservations").item(i).notef("it does not serve clients.%d, as the contents of shot noise are numbered above those of the catalogue", group)
		}
	}
	return nil
}

func (cl *Client) checkRateSkew(c cursor) error {
	switch {
	case cl.RateSkew == nil:
	case cl.Trace != nil:
		return c.child("rate_skew").errorf("remove it; trace.client_column says who asks", "the requests of a trace are dealt out to the clients whatever their rates")
	case !cl.Arrivals.NeedsRate():
		return c.child("rate_skew").errorf("remove it, or write poisson or constant arrivals", "%s arrivals have no rate to skew", cl.Arrivals)
	}
	return nil
}

func (cl *Client) checkShotNoise(c cursor, producer *Producer) error {
	switch {
	case cl.Arrivals != Poisson:
		return c.child("arrivals").refuse("write poisson: under shot noise the requests for each content are a Poisson process")
	case len(cl.Reshuffle) > 0:
		return c.child("reshuffle").errorf("remove it, or shorten the lifespan", "shot noise has no lasting ranks to reshuffle")
	case cl.Popularity.Alpha > mostShotNoiseAlpha:
		return c.child("popularity").child("alpha").refuse(fmt.Sprintf("write a value from 0 to %d for shot noise", mostShotNoiseAlpha))
	case producer.Contents < leastShotNoiseContents:
		return c.child("popularity").errorf(fmt.Sprintf("give the producer of %s at least %d contents", quote(producer.Prefix), leastShotNoiseContents),
			"with only %d contents born in a lifespan, there would be times with none to ask for", producer.Contents)
	}
	return nil
}
