package comedyarch;

import com.google.gson.JsonObject;
import java.util.Map;

/** Takes jokes to the audience, and reports how they went down. */
public class Director extends Component {
  @Override
  protected void start() {
    subscribe(Map.of("type", "Direction", "operation", "add"), this::direct);
  }

  private void direct(JsonObject change) {
    JsonObject direction = data(change);
    JsonObject data = data(direction.get("about"));
    call("delete", change);
    call("delete", direction.get("about"));
    if (direction.get("action").getAsString().equals("ask-the-audience")) {
      call("add", Map.of("type", "Joke", "data", data, "subarchitecture", arg("--audience", "audience.subarch")));
    } else {
      String joke = data.get("setup").getAsString() + "? " + data.get("punchline").getAsString() + "!";
      log("print", joke + " The audience says " + data.get("reaction").getAsString());
      call("shutdown", Map.of());
    }
  }

  public static void main(String[] args) {
    new Director().serve();
  }
}
