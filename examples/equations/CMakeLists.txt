cmake_minimum_required(VERSION 3.22)
project(equations LANGUAGES CXX)

find_package(propcheck REQUIRED)
enable_testing()
propcheck_add_equations(Let.hs Loops.hs OwnMemory.lhs OPTIONS --seed 1)
