package comedyarch;

import java.util.Map;

/** Watches the whole theatre, and tells the director when there is something to do. */
public class AssistantDirector extends Component {
  @Override
  protected void start() {
    watch("Joke", "overwrite", "ask-the-audience");
    watch("Reaction", "add", "check-the-reaction");
  }

  private void watch(String type, String operation, String action) {
    subscribe(
        Map.of("type", type, "operation", operation, "scope", "global"),
        change -> call("add", Map.of("type", "Direction", "data", Map.of("action", action, "about", change))));
  }

  public static void main(String[] args) {
    new AssistantDirector().serve();
  }
}
