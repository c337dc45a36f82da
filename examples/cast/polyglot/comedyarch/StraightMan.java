package comedyarch;

import java.util.Map;

/** Sets a joke up. */
public class StraightMan extends Component {
  @Override
  protected void run() {
    String setup = arg("-s", "knock knock");
    log("log", setup);
    call("add", Map.of("type", "Joke", "data", Map.of("setup", setup)));
  }

  public static void main(String[] args) {
    new StraightMan().serve();
  }
}
