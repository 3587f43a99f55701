// Carries out the commands on its standard input, and prints the result of each.
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>
#include <string>

namespace fs = std::filesystem;

static std::string carry_out(const std::string &command, const std::string &operand, char **argv) {
  std::string text;
  if (command == "argument")
    return argv[std::stoi(operand)];
  if (command == "variable")
    return std::getenv(operand.c_str()) ? std::getenv(operand.c_str()) : "unset";
  if (command == "read")
    return std::getline(std::ifstream(operand), text) ? text : "failed";
  if (command == "append")
    return std::ofstream(operand, std::ios::app) << "more" << std::flush ? "done" : "failed";
  if (command == "size")
    return std::to_string(fs::file_size(operand));
  if (command == "canonical")
    return fs::canonical(operand).filename();
  if (command == "move") {
    fs::create_directory("made");
    fs::rename(operand, "made/moved");
    return "done";
  }
  for (const fs::path &entry : std::set<fs::path>(fs::directory_iterator(operand), {}))
    text += entry.filename().string() + ";";
  return text;
}

int main(int, char **argv) {
  for (std::string command, operand; std::cin >> command >> std::ws && std::getline(std::cin, operand);) {
    try {
      std::cout << carry_out(command, operand, argv) << '\n';
    } catch (const fs::filesystem_error &error) {
      std::cout << error.code().message() << '\n';
    }
  }
  std::cerr << "end of input\n";
}
