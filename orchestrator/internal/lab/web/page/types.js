// What a lab answers, as far as the page reads it. Package view defines it.

/**
 * @typedef {{name: string, started: string, topo: string, description: string, runtime: string, strategy: string, policy: string, routers: number, links: number}} Lab
 * @typedef {{lab: Lab, nodes: NetNode[], links: Link[], outdated?: string[], latest?: Story}} Network
 * @typedef {{X: number, Y: number}} Point
 * @typedef {'interests' | 'hits' | 'misses' | 'origin_hits' | 'aggregated' | 'insertions' | 'evictions' | 'nacks' | 'stored' | 'capacity' | 'stored_bytes' | 'capacity_bytes' | 'hit_ratio'} Figure
 * @typedef {{id: string, label?: string, origin: boolean, consumer: boolean, gateway?: string, host?: string, stopped: boolean} & Record<Figure, number>} NetNode
 * @typedef {{a: string, b: string, down: boolean, delay_ms: number, loss: number, back?: {delay_ms: number, loss: number}, packets: number, bytes: number, control_packets: number, lost: number, queue_drops: number}} Link
 * @typedef {{next: string, hops: number, cost: number}} NextHop
 * @typedef {{prefix: string, next: string, hops: number, origin?: string, next_hops?: NextHop[]}} Route
 *
 * @typedef {object} Tables
 * @property {string[]} store
 * @property {{name: string, from: string[], to: string}[]} pit
 * @property {Route[]} fib
 * @property {{peer: string, link?: Link, prefixes?: string[]}[]} faces
 * @property {number} [centrality]
 * @property {{head: string, members: string[]}} [cluster]
 * @property {{name: string, entries: number, limit: number, rows: {name: string, value: string}[]}[]} tables
 * @property {{name: string, count: number}[]} strategy_counters
 * @typedef {NetNode & Tables} Router
 *
 * @typedef {{node: string, host?: string, outcome: string, reason?: string, answered_by: string, hops: number, time_ms: number, retransmissions: number}} Outcome
 * @typedef {{at_ms: number, node: string, action: string, peer?: string, name: string, text: string}} Step
 * @typedef {{number: number, name: string, requests: Outcome[], cached_at: string[], evicted: {node: string, name: string}[], steps: Step[]}} Story
 * @typedef {{node: string, table: string, value: string}} TableEntry
 * @typedef {{name: string, copies: string[], pending: string[], mentions: TableEntry[], partial: boolean}} Locations
 * @typedef {{summary: {requests: number, failed: number, hit_ratio: number, hop_reduction: number}, fidelity: {ok: boolean}, error?: string, notes?: string[]}} Replay
 *
 * @typedef {{network: Network, layout: Point[], show: Router, where: Locations, get: Story, replay: Replay, change: unknown, reset: unknown}} Answers
 * @typedef {<M extends keyof Answers>(method: M, argument?: unknown, signal?: AbortSignal) => Promise<Answers[M]>} Call
 * @typedef {{node?: string, link?: number}} Choice
 */

export {};
