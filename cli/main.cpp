#include <propcheck/suite.hpp>

int main(int argc, char** argv) { return propcheck::Suite::builtin().main(argc, argv); }
