# Each C file here is one test program; tests/c_suite.rs runs the same ones from cargo.

# These replace malloc, cap the address space or unmask the processor's traps, which a memory checker cannot follow.
set(native_only allocation limits shortage traps)

# AddressSanitizer sees inside the library only in the archive that scripts/asan.sh builds.
add_library(dsm_checked INTERFACE)
if(DSM_ASAN_ARCHIVE)
  target_link_libraries(dsm_checked INTERFACE "${DSM_ASAN_ARCHIVE}" ${DSM_SYSTEM_LIBRARIES})
  target_include_directories(dsm_checked INTERFACE "${PROJECT_SOURCE_DIR}/include")
else()
  target_link_libraries(dsm_checked INTERFACE dsm::dsm)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  dsm_program(c_${name} ${source} dsm::dsm Threads::Threads)
  dsm_test(c_${name} c_${name})
  if(NOT name IN_LIST native_only)
    dsm_valgrind_test(c_${name})
    dsm_program(c_${name}_asan ${source} dsm_checked Threads::Threads -fsanitize=address,undefined)
    target_compile_options(c_${name}_asan PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    dsm_test(c_${name}_asan c_${name}_asan)
    set_tests_properties(c_${name}_asan PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=1)
  endif()
endforeach()
