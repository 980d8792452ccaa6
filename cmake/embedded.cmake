# The shipped languages are ordinary language files. This writes them as C++, to be built into the program.
file(GLOB shipped_languages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/language/shipped/*.lang)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shipped_languages})

set(entries "")
foreach(language ${shipped_languages})
  get_filename_component(name ${language} NAME_WE)
  file(READ ${language} text)
  string(APPEND entries "Shipped{\"${name}\", R\"language(${text})language\"},\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/shipped_languages.inc CONTENT "@entries@" @ONLY)

# So is the Prelude of equations, which is an ordinary file of Haskell.
set(prelude ${PROJECT_SOURCE_DIR}/src/core/prelude.hs)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${prelude})
file(READ ${prelude} text)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/prelude.inc CONTENT "R\"prelude(@text@)prelude\"\n" @ONLY)
