# On Debian: apt-get install make g++ nlohmann-json3-dev default-jdk-headless libgoogle-gson-java
BUILD ?= build
GSON ?= /usr/share/java/gson.jar

all: $(BUILD)/FunnyMan $(BUILD)/comedyarch/Component.class

$(BUILD)/FunnyMan: FunnyMan.cpp cast.hpp
	mkdir -p $(BUILD)
	$(CXX) -std=c++17 $(CXXFLAGS) -o $@ FunnyMan.cpp

$(BUILD)/comedyarch/Component.class: $(wildcard comedyarch/*.java)
	mkdir -p $(BUILD)
	cp $(GSON) $(BUILD)/gson.jar
	javac -cp $(GSON) -d $(BUILD) $^
