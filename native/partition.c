#define _GNU_SOURCE
#include "shim.h"
#include <dlfcn.h>

/* Debian's 64-bit PETSc loads a Scotch with 32-bit integers, which misreads the graph and never returns. */
static int scotch_suits_indices(void) {
    int (*integer_size)(void) = (int (*)(void))dlsym(RTLD_DEFAULT, "SCOTCH_numSizeof");
    return !integer_size || integer_size() == (int)sizeof(PetscInt);
}

static MatPartitioningType best_partitioner(void) {
    if (PetscDefined(HAVE_PARMETIS))
        return MATPARTITIONINGPARMETIS;
    if (PetscDefined(HAVE_PTSCOTCH) && scotch_suits_indices())
        return MATPARTITIONINGPTSCOTCH;
    return MATPARTITIONINGAVERAGE;
}

/* Splits a graph that this rank holds whole. Each vertex's neighbours are sorted. */
STK_EXPORT int stk_partition(int32_t vertices, const int32_t *offsets, const int32_t *neighbours, int32_t parts,
                             int32_t *owners) {
    PetscInt *rows, *columns;
    const PetscInt *result;
    Mat graph;
    MatPartitioning partitioning;
    IS assignment;

    /* The graph frees these. */
    PetscCall(PetscMalloc1(vertices + 1, &rows));
    PetscCall(PetscMalloc1(offsets[vertices] + 1, &columns));
    for (int32_t i = 0; i <= vertices; i++)
        rows[i] = offsets[i];
    for (int32_t k = 0; k < offsets[vertices]; k++)
        columns[k] = neighbours[k];
    PetscCall(MatCreateMPIAdj(PETSC_COMM_SELF, vertices, vertices, rows, columns, NULL, &graph));

    PetscCall(MatPartitioningCreate(PETSC_COMM_SELF, &partitioning));
    PetscCall(MatPartitioningSetAdjacency(partitioning, graph));
    PetscCall(MatPartitioningSetNParts(partitioning, parts));
    PetscCall(MatPartitioningSetFromOptions(partitioning));
    PetscBool chosen;
    PetscCall(PetscOptionsHasName(NULL, NULL, "-mat_partitioning_type", &chosen));
    if (!chosen)
        PetscCall(MatPartitioningSetType(partitioning, best_partitioner()));
    PetscCall(MatPartitioningApply(partitioning, &assignment));

    PetscCall(ISGetIndices(assignment, &result));
    for (int32_t i = 0; i < vertices; i++)
        owners[i] = (int32_t)result[i];
    PetscCall(ISRestoreIndices(assignment, &result));
    PetscCall(ISDestroy(&assignment));
    PetscCall(MatPartitioningDestroy(&partitioning));
    return MatDestroy(&graph);
}
