"""Reacts to jokes."""

import cast


class AudienceMember(cast.Component):
    def start(self):
        self.subscribe(self.react, type="Joke", operation="add")

    def react(self, change):
        joke = self.call("get", id=change["id"])["data"]
        reaction = self.args.get("--reaction", "...")
        self.log(reaction)
        self.call("add", type="Reaction", data={**joke, "reaction": reaction})


AudienceMember().serve()
