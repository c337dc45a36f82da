package comedyarch;

import com.google.gson.JsonObject;
import java.util.Map;

/** Reacts to jokes. */
public class AudienceMember extends Component {
  @Override
  protected void start() {
    subscribe(Map.of("type", "Joke", "operation", "add"), this::react);
  }

  private void react(JsonObject change) {
    JsonObject joke = data(change);
    String reaction = arg("--reaction", "...");
    log("log", reaction);
    joke.addProperty("reaction", reaction);
    call("add", Map.of("type", "Reaction", "data", joke));
  }

  public static void main(String[] args) {
    new AudienceMember().serve();
  }
}
