# Ordinary files that are built into the program. Each becomes C++, in the build's folder `generated`.

# embed(OUTPUT FORMAT FILE...) writes FORMAT once for each file, with @name@, @extension@ and @text@ filled in.
function(embed output format)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(entries "")
  foreach(file ${ARGN})
    get_filename_component(name ${file} NAME_WE)
    get_filename_component(extension ${file} EXT)
    file(READ ${file} content)
    set(text "R\"embedded(${content})embedded\"")
    string(CONFIGURE "${format}" entry @ONLY)
    string(APPEND entries "${entry}\n")
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${output} CONTENT "@entries@" @ONLY)
endfunction()

file(GLOB shipped_languages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/language/shipped/*.lang)
file(GLOB shipped_equations CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/specs/*.hs)
# That one is there only for GHC.
list(FILTER shipped_equations EXCLUDE REGEX "/Memory\\.hs$")

embed(shipped_languages.inc "Shipped{\"@name@\", @text@}," ${shipped_languages})
embed(shipped_equations.inc "{\"specs/@name@.hs\", @text@}," ${shipped_equations})
set(page ${PROJECT_SOURCE_DIR}/src/report/html/page)
embed(page.inc "{\"@name@@extension@\", @text@}," ${page}.html ${page}.css ${page}.js)
embed(prelude.inc "@text@" ${PROJECT_SOURCE_DIR}/src/core/prelude.hs)
embed(coq_prelude.inc "@text@" ${PROJECT_SOURCE_DIR}/src/coq/prelude.v)
