"""Caches everywhere, and learns which next hop answers fastest by racing them now and then."""

params = {"explore": 0.05}
fields = {"race": False}

def on_miss(router, interest):
    faces = [hop.face for hop in router.routes(interest) if router.link(hop.face).up]
    fastest = router.state.get(interest.route.face)  # what was learnt for this route
    interest.fields.race = fastest not in faces or router.random() < router.params.explore
    if interest.fields.race:
        return [forward(face, DIRECT) for face in faces]
    return forward(fastest, DIRECT)

def on_data(router, data):
    if data.asked.race:  # only the first Data of a race gets here
        router.state[data.route.face] = data.from_face
    router.cache(data)

def on_timeout(router, key, face):
    for route, fastest in router.state.items():
        if fastest == face:
            router.state[route] = NO_FACE
