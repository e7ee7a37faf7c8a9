# Finds at most one SLEPc and PETSc build per scalar type.
#
# Sets SlepcBuilds_SCALARS to "real", "complex" or both, and defines a target Slepc::<scalar> for each.
# PETSC_DIR and PETSC_ARCH, when set, name the only build considered, and SLEPC_DIR its SLEPc if that lies
# elsewhere. Otherwise pkg-config's own answer comes first, then Debian's side-by-side builds.

find_package(PkgConfig REQUIRED)
set(SlepcBuilds_SCALARS "")

# The first with PetscCall, which the shim uses throughout.
set(_slepc_oldest_petsc 3.17)

function(_slepc_query output search_path)
  execute_process(
    COMMAND ${CMAKE_COMMAND} -E env "PKG_CONFIG_PATH=${search_path}:$ENV{PKG_CONFIG_PATH}"
            PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 ${PKG_CONFIG_EXECUTABLE} ${ARGN}
    OUTPUT_VARIABLE text OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  separate_arguments(words UNIX_COMMAND "${text}")
  set(${output} "${words}" PARENT_SCOPE)
endfunction()

function(_slepc_try petsc_prefixes slepc_prefixes)
  set(folders ${petsc_prefixes} ${slepc_prefixes})
  list(TRANSFORM folders APPEND "/lib/pkgconfig")
  list(JOIN folders ":" search_path)
  _slepc_query(includes "${search_path}" --cflags-only-I slepc)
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

  _slepc_query(version "${search_path}" --modversion PETSc)
  if(version AND version VERSION_LESS _slepc_oldest_petsc)
    message(FATAL_ERROR "The ${scalar} PETSc has version ${version}, and ${_slepc_oldest_petsc} is the oldest that works. "
                        "Load a newer one, or set PETSC_DIR and SLEPC_DIR to it.")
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

# pkg-config would quietly fall back on the system's build where a named folder has none.
function(_slepc_require output folder package advice)
  foreach(prefix "${folder}/$ENV{PETSC_ARCH}" "${folder}")
    string(TOLOWER "${package}" lower)
    if(EXISTS "${prefix}/lib/pkgconfig/${package}.pc" OR EXISTS "${prefix}/lib/pkgconfig/${lower}.pc")
      set(${output} "${prefix}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "There is no ${package} in ${folder}, which has no lib/pkgconfig/${lower}.pc. ${advice}")
endfunction()

if(NOT "$ENV{PETSC_DIR}" STREQUAL "")
  _slepc_require(petsc_prefix "$ENV{PETSC_DIR}" PETSc "Correct PETSC_DIR or PETSC_ARCH, or unset them.")
  if("$ENV{SLEPC_DIR}" STREQUAL "")
    _slepc_require(slepc_prefix "$ENV{PETSC_DIR}" SLEPc "Set SLEPC_DIR to the SLEPc that was built with this PETSc.")
  else()
    _slepc_require(slepc_prefix "$ENV{SLEPC_DIR}" SLEPc "Correct SLEPC_DIR.")
  endif()
  _slepc_try("${petsc_prefix}" "${slepc_prefix}")
elseif(NOT "$ENV{SLEPC_DIR}" STREQUAL "")
  _slepc_require(slepc_prefix "$ENV{SLEPC_DIR}" SLEPc "Correct SLEPC_DIR, or unset it.")
  _slepc_try("" "${slepc_prefix}")
else()
  _slepc_try("" "")
  foreach(scalar real complex)
    _slepc_try("/usr/lib/petscdir/petsc-${scalar}" "/usr/lib/slepcdir/slepc-${scalar}")
  endforeach()
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SlepcBuilds REQUIRED_VARS SlepcBuilds_SCALARS
  REASON_FAILURE_MESSAGE "Set PETSC_DIR and SLEPC_DIR to a PETSc with MUMPS and its SLEPc.")
