# Built on request: bench/run builds and runs them.
add_executable(bench_combinators EXCLUDE_FROM_ALL combinators.cpp)
target_link_libraries(bench_combinators PRIVATE rapidcheck)

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(bench_stages EXCLUDE_FROM_ALL stages.cpp)
  target_include_directories(bench_stages PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(bench_stages PRIVATE PROPCHECK_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
  target_link_libraries(bench_stages PRIVATE propcheck::propcheck benchmark::benchmark_main)
endif()
