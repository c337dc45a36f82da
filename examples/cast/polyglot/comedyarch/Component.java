package comedyarch;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;

/** The component's side of the protocol of {@code eland cast}, one request at a time. */
public abstract class Component {
  private final Gson gson = new Gson();
  private final BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
  private final PrintStream output = new PrintStream(System.out, true, StandardCharsets.UTF_8);
  private final Queue<JsonObject> inbox = new ArrayDeque<>();
  private final List<Consumer<JsonObject>> handlers = new ArrayList<>();
  private JsonObject args;
  private long lastId;

  protected void start() {}

  protected void run() {}

  protected void stop() {}

  protected String arg(String key, String fallback) {
    return args.has(key) ? args.get(key).getAsString() : fallback;
  }

  protected JsonElement call(String method, Object params) {
    send(Map.of("id", ++lastId, "method", method, "params", params));
    JsonObject message = receive();
    for (; message.has("method"); message = receive()) inbox.add(message);
    if (message.has("error")) throw new IllegalStateException(message.get("error").toString());
    return message.get("result");
  }

  protected JsonObject data(JsonElement address) {
    return call("get", address).getAsJsonObject().getAsJsonObject("data");
  }

  protected void subscribe(Map<String, String> filter, Consumer<JsonObject> handler) {
    handlers.add(handler);
    call("subscribe", Map.of("subscription", handlers.size() - 1, "filter", filter));
  }

  protected void log(String level, String text) {
    call("log", Map.of("level", level, "text", text));
  }

  /** Serves requests until standard input ends. */
  public void serve() {
    while (true) {
      JsonObject request = inbox.isEmpty() ? receive() : inbox.remove();
      try {
        dispatch(request.get("method").getAsString(), request.getAsJsonObject("params"));
        send(Map.of("id", request.get("id"), "result", true));
      } catch (RuntimeException failure) {
        send(Map.of("id", request.get("id"), "error", Map.of("message", failure.toString())));
      }
    }
  }

  private void dispatch(String method, JsonObject params) {
    switch (method) {
      case "configure" -> args = params.getAsJsonObject("args");
      case "start" -> start();
      case "run" -> run();
      case "stop" -> stop();
      case "change" -> handlers.get(params.get("subscription").getAsInt()).accept(params.getAsJsonObject("change"));
      default -> {}
    }
  }

  private void send(Object message) {
    output.println(gson.toJson(message));
  }

  private JsonObject receive() {
    try {
      String line = input.readLine();
      if (line == null) System.exit(0);
      return JsonParser.parseString(line).getAsJsonObject();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
