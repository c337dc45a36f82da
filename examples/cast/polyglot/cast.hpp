// The component's side of the protocol of `eland cast`, one request at a time.
#pragma once

#include <cstdlib>
#include <deque>
#include <functional>
#include <iostream>
#include <stdexcept>
#include <string>

#include <nlohmann/json.hpp>

namespace cast {

using json = nlohmann::json;

struct Error : std::runtime_error {
  std::string code;
  explicit Error(const json& error)
      : std::runtime_error(error.value("message", "")), code(error.value("code", "failed")) {}
};

class Component {
 public:
  virtual ~Component() = default;

  // Serves requests until standard input ends.
  [[noreturn]] void serve() {
    for (;;) {
      if (inbox.empty()) inbox.push_back(receive());
      json request = inbox.front();
      inbox.pop_front();
      try {
        dispatch(request.at("method"), request.at("params"));
        send({{"id", request["id"]}, {"result", nullptr}});
      } catch (const std::exception& failure) {
        send({{"id", request["id"]}, {"error", {{"message", failure.what()}}}});
      }
    }
  }

 protected:
  json args;

  virtual void start() {}
  virtual void run() {}
  virtual void stop() {}

  json call(const std::string& method, const json& params) {
    send({{"id", ++lastId}, {"method", method}, {"params", params}});
    for (;;) {
      json message = receive();
      if (message.contains("method")) inbox.push_back(message);
      else if (message.contains("error")) throw Error(message["error"]);
      else return message["result"];
    }
  }

  void subscribe(const json& filter, std::function<void(json)> handler) {
    handlers.push_back(std::move(handler));
    call("subscribe", {{"subscription", handlers.size() - 1}, {"filter", filter}});
  }

  void log(const std::string& text) { call("log", {{"level", "log"}, {"text", text}}); }

 private:
  std::deque<json> inbox;
  std::deque<std::function<void(json)>> handlers;
  long lastId = 0;

  static void send(const json& message) { std::cout << message << std::endl; }

  static json receive() {
    std::string line;
    if (!std::getline(std::cin, line)) std::exit(0);
    return json::parse(line);
  }

  void dispatch(const std::string& method, const json& params) {
    if (method == "configure") args = params.at("args");
    else if (method == "start") start();
    else if (method == "run") run();
    else if (method == "stop") stop();
    else if (method == "change") handlers.at(params.at("subscription"))(params.at("change"));
  }
};

}  // namespace cast
