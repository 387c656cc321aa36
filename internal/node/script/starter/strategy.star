"""Caches an item at a router that has been asked for it often enough."""

# A strategy for cachenet, in Starlark, which reads as Python. Every router runs it on its own.
# Change it, and run it again: there is nothing to build. docs/writing-a-strategy.md has all that it can use.

# Numbers to try other values of, as in --strategy FILE.star:after=5
params = {"after": 2}

# Numbers that travel with a packet from router to router. They start as 0.
fields = ["copied"]

def on_interest(router, interest):
    """A request arrives. Next the router looks in its store, and on a miss sends the request on."""

    # A table is a dict of this router's own, which forgets its oldest entry when it is full.
    counts = router.table("counts")
    counts[interest.key] = counts.get(interest.key, 0) + 1

def on_data(router, data):
    """The answer passes on its way back. It has crossed data.hops links, and has data.ahead to go."""

    if data.fields.copied:  # a router nearer the origin has taken a copy
        return
    if router.table("counts").get(data.key, 0) >= router.params.after and router.cache(data):
        data.fields.copied = 1
        # print("cached", data.name)

# The other hooks, which may be left out:
#
# def on_start(router):                   the router starts
# def on_answer(router, interest, data):  its store or its origin answers
# def on_miss(router, interest):          return detour(face) to leave the route to the origin
# def on_nack(router, interest, face):    that face refused; return another way, or refuse()
# def on_evict(router, key, name):        an item is evicted
# def on_push(router, data):              a neighbour's router.push, or the answer to router.fetch
# def on_message(router, face, message):  a neighbour's router.send
# def on_timer(router):                   the time given to router.wake_at has come
# def on_timeout(router, key, face):      a pending Interest has expired with no answer from that face
