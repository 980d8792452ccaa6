# What the library links with. The installed package reads this file too.
set(propcheck_dependencies Threads GTest spdlog fmt pugixml)
if(NOT TARGET rapidcheck)
  list(APPEND propcheck_dependencies rapidcheck)
endif()
