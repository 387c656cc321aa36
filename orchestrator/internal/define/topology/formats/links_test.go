package formats

import "testing"

func TestQueuesAndDirections(t *testing.T) {
	const (
		ndnSIM     = "router\na\nb\nlink\n"
		miniNDN    = "[nodes]\na: _\nb: _\n[links]\n"
		mininet    = "from mininet.topo import Topo\na = t.addHost('a')\nb = t.addHost('b')\n"
		gmlNodes   = `node [id "a"] node [id "b"] `
		gmlEdges   = `edge [source "a" target "b" delay 3] edge [source "b" target "a" delay 5]]`
		nedNetwork = "network n {\nconnections:\n"
		directions = "topo-directions"
		queued     = "a-b 1ms 0 0 1 queue 7\n"
		unequal    = "a-b 3ms 0 0 1 back {5ms 0 0 0}\n"
	)
	for _, c := range []reading{
		{"f", "a b queue=7\n", queued, correctedQueues},
		{"f", "a b {'max_queue_size': 7}\n", queued, correctedQueues},
		{"f:columns=queue", "a b 7\n", queued, correctedQueues},
		{"f", "from,to,Queue (packets)\na,b,7\n", queued, correctedQueues},
		{"f", "defaults: {queue: 7}\nlinks: [a b]\n", queued, correctedQueues},
		{"f", "links: [{from: a, to: b, queue: 7}]\n", queued, correctedQueues},
		{"f", miniNDN + "a:b max_queue_size=7\n", queued, correctedQueues},
		{"f.py", mininet + "t.addLink(a, b, max_queue_size=7)\n", queued, correctedQueues},
		{"f", ndnSIM + "a b 0 1 1ms 7\n", queued, correctedQueues},
		{"f", ndnSIM + "a b 0 1 1ms ns3::DropTailQueue,MaxPackets=7\n", queued, correctedQueues},
		{"f", ndnSIM + "a b 0 1 1ms ns3::DropTailQueue<Packet>,MaxSize=7p\n", queued, correctedQueues},
		// Other tools' queues that are no number of packets are named, and our own are refused.
		{"f", ndnSIM + "a b 0 1 1ms ns3::RedQueue,MinTh=5\n", "ignored the links' queue ns3::RedQueue", ""},
		{"f", "from,to,queue\na,b,64kB\n", "ignored the links' queue 64kB", ""},
		{"f", miniNDN + "a:b max_queue_size=0\n", "ignored the links' queue 0", ""},
		{"f", "a b\nb c queue=2.5\n", `f:2: "2.5" is not a queue`, ""},
		{"f", "links:\n- {from: a, to: b, queue: 0}\n", `f:2: "0" is not a queue`, ""},
		{"f", "links:\n- a b queue=1.000\n", `f:2: "1.000" is not a queue`, ""},

		{"f", "a b 3ms\nb a 5ms\n", unequal, directions},
		{"f", "a b 3ms\nb a 9ms\nb a 5ms\na b 4ms\n", unequal, directions},
		{"f", "links: [a b 3ms, b a 5ms]\n", unequal, directions},
		{"f", "graph [directed 1 " + gmlNodes + gmlEdges, unequal, directions},
		{"f:delays=true", ",a,b\na,0,3\nb,5,0\n", unequal, directions},
		{"f", nedNetwork + "a.o --> {delay=3ms;} --> b.i;\na.i <-- {delay=5ms;} <-- b.o;\n}\n", unequal, directions},
		{"f", "a b 30ms 50Mbps\nb a 2ms 1Mbps\n", "a-b 30ms 5e+07 0 1 back {2ms 1e+06 0 0}", directions},
		{"f", "a b 1%\nb a 0%\n", "a-b 1ms 0 0.01 1 back {1ms 0 0 0}", directions},
		{"f", "a b 1Mbps\nb a 4ms\n", "a-b 4ms 1e+06 0 1 back {4ms 0 0 0}", directions},
		{"f", "a b\nb a 1%\n", "a-b 1ms 0 0.01 1\n", directions},
		// These are the same both ways, as they always were.
		{"f", "a b 3ms 1Mbps\nb a 3ms 1Mbps\n", "a-b 3ms 1e+06 0 1\n", ""},
		{"f", "a b 3ms 1Mbps\nb a\n", "a-b 3ms 1e+06 0 1\n", ""},
		{"f", "a b weight=5\nb a weight=2\n", "b-a 1ms 0 0 2\n", ""},
		{"f", "graph [" + gmlNodes + gmlEdges, "a-b 3ms 0 0 1\n", ""},
		{"f", miniNDN + "a:b delay=3ms\nb:a delay=5ms\n", "a-b 3ms 0 0 1\n", ""},
	} {
		c.check(t)
	}
}
