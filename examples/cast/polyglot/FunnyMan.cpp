#include "cast.hpp"

// Supplies the punchline of each new joke, if the task manager agrees.
class FunnyMan : public cast::Component {
  void start() override {
    subscribe({{"type", "Joke"}, {"operation", "add"}}, [this](cast::json change) {
      cast::json task = call("propose", {{"name", "punchline"}});
      if (call("decision", {{"task", task}}) != "adopted") return;
      std::string punchline = args.value("--punchline", "I forget");
      cast::json joke = call("get", change);
      joke["data"]["punchline"] = punchline;
      log(punchline);
      call("overwrite", joke);
      call("complete", {{"task", task}, {"outcome", "told"}});
    });
  }
};

int main() { FunnyMan().serve(); }
