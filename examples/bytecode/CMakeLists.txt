cmake_minimum_required(VERSION 3.22)
project(bytecode CXX)

find_package(propcheck REQUIRED)

add_executable(bytecode check.cpp)
target_link_libraries(bytecode PRIVATE propcheck::propcheck)
