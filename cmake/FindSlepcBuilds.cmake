# Finds at most one SLEPc and PETSc build per scalar type.
#
# Sets SlepcBuilds_SCALARS to "real", "complex" or both, and defines a target Slepc::<scalar> for each.
# PETSC_DIR, PETSC_ARCH and SLEPC_DIR, when set, name the only build considered. Otherwise pkg-config's
# own answer comes first, then Debian's side-by-side builds.

find_package(PkgConfig REQUIRED)
set(SlepcBuilds_SCALARS "")

function(_slepc_query output search_path)
  execute_process(
    COMMAND ${CMAKE_COMMAND} -E env "PKG_CONFIG_PATH=${search_path}:$ENV{PKG_CONFIG_PATH}"
            ${PKG_CONFIG_EXECUTABLE} ${ARGN}
    OUTPUT_VARIABLE text OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  separate_arguments(words UNIX_COMMAND "${text}")
  set(${output} "${words}" PARENT_SCOPE)
endfunction()

function(_slepc_try petsc_prefixes slepc_prefixes)
  set(folders ${petsc_prefixes} ${slepc_prefixes})
  list(TRANSFORM folders APPEND "/lib/pkgconfig")
  list(JOIN folders ":" search_path)
  _slepc_query(includes "${search_path}" --cflags-only-I --keep-system-cflags slepc)
  _slepc_query(libraries "${search_path}" --libs slepc)
  _slepc_query(private_libraries "${search_path}" --libs --static slepc)
  list(TRANSFORM includes REPLACE "^-I" "")

  set(scalar "")
  foreach(folder IN LISTS includes)
    if(EXISTS "${folder}/petscconf.h")
      file(STRINGS "${folder}/petscconf.h" is_complex REGEX "define PETSC_USE_COMPLEX ")
      file(STRINGS "${folder}/petscconf.h" has_mumps REGEX "define PETSC_HAVE_MUMPS ")
      if(NOT has_mumps)
        message(WARNING "The PETSc in ${folder} has no MUMPS. Configure it with --download-mumps --download-scalapack.")
      elseif(is_complex)
        set(scalar complex)
      else()
        set(scalar real)
      endif()
    endif()
  endforeach()
  if(NOT scalar OR TARGET Slepc::${scalar})
    return()
  endif()

  # PETSc's header refuses the mpi.h of any other MPI.
  file(WRITE "${CMAKE_BINARY_DIR}/same_mpi.c" "#include <petscsys.h>\nint main(void) { return 0; }\n")
  try_compile(same_mpi "${CMAKE_BINARY_DIR}/same_mpi" "${CMAKE_BINARY_DIR}/same_mpi.c"
              CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${MPI_C_INCLUDE_DIRS};${includes}" LINK_LIBRARIES MPI::MPI_C OUTPUT_VARIABLE log)
  if(NOT same_mpi AND log MATCHES "PETSc was configured with")
    message(FATAL_ERROR "The ${scalar} PETSc was built for another MPI than that of ${MPI_C_COMPILER}. "
                        "Load the MPI that PETSc was built with, or set PETSC_DIR and SLEPC_DIR to a build for this one.")
  endif()

  # The shim calls LAPACK itself, and must use the one that PETSc was linked with.
  list(FILTER private_libraries INCLUDE REGEX "^-L|^-Wl,-rpath|lapack|blas|mkl|sci|flame|blis")
  list(FILTER private_libraries EXCLUDE REGEX "^-l.*scalapack")
  set(run_paths ${libraries})
  list(FILTER run_paths INCLUDE REGEX "^-L")
  list(TRANSFORM run_paths REPLACE "^-L" "-Wl,-rpath,")

  add_library(Slepc::${scalar} INTERFACE IMPORTED GLOBAL)
  target_include_directories(Slepc::${scalar} SYSTEM INTERFACE ${includes})
  target_link_libraries(Slepc::${scalar} INTERFACE ${libraries} ${private_libraries} ${run_paths})
  message(STATUS "Found ${scalar} SLEPc: ${libraries}")
  set(SlepcBuilds_SCALARS ${SlepcBuilds_SCALARS} ${scalar} PARENT_SCOPE)
endfunction()

if(DEFINED ENV{PETSC_DIR} AND DEFINED ENV{SLEPC_DIR})
  _slepc_try("$ENV{PETSC_DIR}/$ENV{PETSC_ARCH};$ENV{PETSC_DIR}" "$ENV{SLEPC_DIR}/$ENV{PETSC_ARCH};$ENV{SLEPC_DIR}")
else()
  _slepc_try("" "")
  foreach(scalar real complex)
    _slepc_try("/usr/lib/petscdir/petsc-${scalar}" "/usr/lib/slepcdir/slepc-${scalar}")
  endforeach()
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SlepcBuilds REQUIRED_VARS SlepcBuilds_SCALARS
  REASON_FAILURE_MESSAGE "Set PETSC_DIR and SLEPC_DIR to a PETSc with MUMPS and its SLEPc.")
