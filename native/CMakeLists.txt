cmake_minimum_required(VERSION 3.18)
project(StekloffNative C)
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/../cmake")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
option(STEKLOFF_WERROR "Treat compiler warnings as errors" OFF)
option(STEKLOFF_MPI_ONLY "Build only the MPI adapter, for its tests" OFF)
add_compile_options(-Wall -Wextra $<$<BOOL:${STEKLOFF_WERROR}>:-Werror>)
# A function that this PETSc lacks must stop the build, not the first solve.
add_link_options(LINKER:--no-undefined)

if(DEFINED ENV{MPICC})
  set(MPI_C_COMPILER "$ENV{MPICC}")
endif()
find_package(MPI COMPONENTS C)
if(NOT MPI_FOUND)
  message(FATAL_ERROR "No MPI was found. Load or install one, so that mpicc is on the PATH, or name its compiler in MPICC.")
endif()
if(NOT STEKLOFF_MPI_ONLY)
  find_package(SlepcBuilds REQUIRED)
endif()

# Its own library, so that its MPI_* names never shadow the real ones for PETSc.
add_library(stekloff_mpi SHARED mpi_adapter.c mpi_unsupported.c process.c signals.c)
target_link_libraries(stekloff_mpi PRIVATE MPI::MPI_C)
install(TARGETS stekloff_mpi LIBRARY DESTINATION .)

foreach(scalar IN LISTS SlepcBuilds_SCALARS)
  add_library(stekloff_${scalar} SHARED session.c allocator.c matrix.c factor.c iterative.c eigensolver.c krylov.c dense.c partition.c)
  target_link_libraries(stekloff_${scalar} PRIVATE Slepc::${scalar} MPI::MPI_C m ${CMAKE_DL_LIBS})
  install(TARGETS stekloff_${scalar} LIBRARY DESTINATION .)
endforeach()
