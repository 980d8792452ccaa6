# The standard headers take most of the time of compiling a file, and of linting it. So the library's files are
# compiled together, and the private names of those in one unit must differ. PROPCHECK_UNITY says how many:
#   OFF  none, which shows a missing include
#   ON   those of a folder
#   ALL  those of several folders, for the linter and the sanitizers

set(unity OFF)
if(PROPCHECK_UNITY) # A property would read ALL as false.
  set(unity ON)
endif()
set_target_properties(propcheck_library PROPERTIES UNITY_BUILD ${unity} UNITY_BUILD_MODE GROUP)

set(larger_units
    "src/(core|haskell|evaluator|coq|pairs.*)"
    "src/(prover|calculation|support|memory|term)"
    "src/language|generators/(language|learning|equations)"
    "src/(harness|machine)|specs"
    "generators(/(terms|shrinking|expressions|contexts))?"
    "properties.*"
    "src/report|cli")
# GCC inlines less in a large unit, and these run for every node.
set(hottest "^(src/pairs/.*|specs/(arbitrary|correctness|sides)|generators/terms/generator)\\.cpp$")

foreach(source ${sources})
  cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE relative)
  cmake_path(GET relative PARENT_PATH unit)
  string(REPLACE "report/html" "report" unit ${unit})
  if(PROPCHECK_UNITY STREQUAL "ALL")
    foreach(folders ${larger_units})
      if(unit MATCHES "^(${folders})$")
        set(unit ${folders})
        break()
      endif()
    endforeach()
  elseif(relative MATCHES ${hottest})
    continue()
  endif()
  # Only under this name does clang's analyser look into the files that a unit includes.
  string(MAKE_C_IDENTIFIER UnifiedSource_${unit} group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
