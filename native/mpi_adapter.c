/* Presents the site's MPI with the binary interface of Microsoft MPI, which MPI.NET was compiled for:
 * 32-bit handles with MPICH's constants. Other handles cross as their Fortran integers. */
#define _GNU_SOURCE
#include "export.h"
#include <mpi.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    MS_COMM_WORLD = 0x44000000,
    MS_COMM_SELF = 0x44000001,
    MS_COMM_NULL = 0x04000000,
    MS_REQUEST_NULL = 0x2c000000,
    MS_DATATYPE_NULL = 0x0c000000,
    MS_ERRORS_RETURN = 0x54000001,
    MS_UNDEFINED = -32766,
    MS_ANY_SOURCE = -2,
    MS_ANY_TAG = -1,
    MS_ERR_OTHER = 15
};

typedef struct {
    int bytes, cancelled, source, tag, error;
} MsStatus;

static int checked(int code) { return code == MPI_SUCCESS ? 0 : MS_ERR_OTHER; }

static MPI_Comm comm_of(int handle) {
    return handle == MS_COMM_WORLD  ? MPI_COMM_WORLD
           : handle == MS_COMM_SELF ? MPI_COMM_SELF
           : handle == MS_COMM_NULL ? MPI_COMM_NULL
                                    : MPI_Comm_f2c(handle);
}

static int handle_of(MPI_Comm comm) { return comm == MPI_COMM_NULL ? MS_COMM_NULL : MPI_Comm_c2f(comm); }

static MPI_Datatype type_of(int handle) {
    switch (handle) {
    case 0x4c000101:
    case 0x4c000118:
        return MPI_SIGNED_CHAR;
    case 0x4c000102:
        return MPI_UNSIGNED_CHAR;
    case 0x4c00010d:
        return MPI_BYTE;
    case 0x4c000203:
        return MPI_INT16_T;
    case 0x4c00020e:
    case 0x4c000204:
        return MPI_UINT16_T;
    case 0x4c000405:
    case 0x4c000407:
        return MPI_INT32_T;
    case 0x4c000406:
    case 0x4c000408:
        return MPI_UINT32_T;
    case 0x4c000809:
        return MPI_INT64_T;
    case 0x4c000819:
        return MPI_UINT64_T;
    case 0x4c00040a:
        return MPI_FLOAT;
    case 0x4c00080b:
        return MPI_DOUBLE;
    default:
        return MPI_Type_f2c(handle);
    }
}

static MPI_Op op_of(int handle) {
    const MPI_Op predefined[] = {MPI_MAX, MPI_MIN, MPI_SUM, MPI_PROD, MPI_LAND, MPI_BAND, MPI_LOR, MPI_BOR};
    unsigned index = (unsigned)handle - 0x58000001u;
    return index < sizeof predefined / sizeof predefined[0] ? predefined[index] : MPI_OP_NULL;
}

static int source_of(int source) { return source == MS_ANY_SOURCE ? MPI_ANY_SOURCE : source; }
static int tag_of(int tag) { return tag == MS_ANY_TAG ? MPI_ANY_TAG : tag; }

static void copy_status(const MPI_Status *from, MsStatus *to) {
    if ((uintptr_t)to <= 1) /* MPI_STATUS_IGNORE is 1 in Microsoft MPI. */
        return;
    *to = (MsStatus){0, 0, from->MPI_SOURCE, from->MPI_TAG, 0};
    PMPI_Get_count(from, MPI_BYTE, &to->bytes);
}

/* The handle that the PETSc shim takes. */
STK_EXPORT int stk_fortran_communicator(int comm) { return MPI_Comm_c2f(comm_of(comm)); }

STK_EXPORT void stk_mpi_version(char *text, int capacity) {
    char version[MPI_MAX_LIBRARY_VERSION_STRING];
    int length = 0, i = 0;
    PMPI_Get_library_version(version, &length);
    for (; i < length && i < capacity - 1 && version[i] != '\n' && version[i] != ','; i++)
        text[i] = version[i];
    text[i] = 0;
}

/* Counts the ranks of comm that share this machine's memory, and the cores that any of them may use. Collective. */
STK_EXPORT int stk_ranks_on_machine(int comm, int *cores) {
    MPI_Comm machine;
    cpu_set_t own, all;
    int size = 1;
    if (sched_getaffinity(0, sizeof own, &own) != 0)
        memset(&own, 0xff, sizeof own);
    PMPI_Comm_split_type(comm_of(comm), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    PMPI_Comm_size(machine, &size);
    PMPI_Allreduce(&own, &all, sizeof own, MPI_BYTE, MPI_BOR, machine);
    PMPI_Comm_free(&machine);
    *cores = CPU_COUNT(&all);
    return size;
}

/* Finds the ranks that list this one among their targets, with no all-to-all: Hoefler, Siebert and Lumsdaine,
 * "Scalable communication protocols for dynamic sparse data exchange". Returns their count, or -1. Collective. */
STK_EXPORT int stk_find_senders(int handle, int tag, int count, const int *targets, int **senders) {
    MPI_Comm comm = comm_of(handle);
    MPI_Request barrier = MPI_REQUEST_NULL, *sends = malloc(sizeof(MPI_Request) * (size_t)(count + 1));
    int found = 0, sent = 0, done = 0;
    *senders = NULL;
    if (!sends)
        return -1;
    for (int i = 0; i < count; i++)
        PMPI_Issend(NULL, 0, MPI_BYTE, targets[i], tag, comm, &sends[i]);
    while (!done) {
        MPI_Status status;
        int arrived;
        PMPI_Iprobe(MPI_ANY_SOURCE, tag, comm, &arrived, &status);
        if (arrived) {
            if (!(*senders = realloc(*senders, sizeof(int) * (size_t)(found + 1))))
                return -1;
            PMPI_Recv(NULL, 0, MPI_BYTE, status.MPI_SOURCE, tag, comm, MPI_STATUS_IGNORE);
            (*senders)[found++] = status.MPI_SOURCE;
        } else if (sent < count) {
            int matched;
            PMPI_Test(&sends[sent], &matched, MPI_STATUS_IGNORE);
            sent += matched != 0;
        } else if (barrier == MPI_REQUEST_NULL) {
            PMPI_Ibarrier(comm, &barrier);
        } else {
            PMPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
        }
    }
    free(sends);
    return found;
}

STK_EXPORT_AS(MPI_Init_thread, (int *argc, char ***argv, int required, int *provided)) {
    (void)argc, (void)argv;
    return checked(PMPI_Init_thread(NULL, NULL, required, provided));
}

STK_EXPORT_AS(MPI_Initialized, (int *flag)) { return checked(PMPI_Initialized(flag)); }
STK_EXPORT_AS(MPI_Finalized, (int *flag)) { return checked(PMPI_Finalized(flag)); }
STK_EXPORT_AS(MPI_Finalize, (void)) { return checked(PMPI_Finalize()); }
STK_EXPORT_AS(MPI_Query_thread, (int *provided)) { return checked(PMPI_Query_thread(provided)); }
STK_EXPORT_AS(MPI_Abort, (int comm, int code)) { return checked(PMPI_Abort(comm_of(comm), code)); }

STK_EXPORT_AS(MPI_Error_class, (int code, int *error_class)) {
    *error_class = code;
    return 0;
}

STK_EXPORT_AS(MPI_Error_string, (int code, char *text, int *length)) {
    (void)code;
    return checked(PMPI_Error_string(MPI_ERR_OTHER, text, length));
}

STK_EXPORT_AS(MPI_Errhandler_set, (int comm, int handler)) {
    return checked(PMPI_Comm_set_errhandler(comm_of(comm),
                                            handler == MS_ERRORS_RETURN ? MPI_ERRORS_RETURN : MPI_ERRORS_ARE_FATAL));
}

STK_EXPORT_AS(MPI_Comm_size, (int comm, int *size)) { return checked(PMPI_Comm_size(comm_of(comm), size)); }
STK_EXPORT_AS(MPI_Comm_rank, (int comm, int *rank)) { return checked(PMPI_Comm_rank(comm_of(comm), rank)); }
STK_EXPORT_AS(MPI_Comm_test_inter, (int comm, int *flag)) { return checked(PMPI_Comm_test_inter(comm_of(comm), flag)); }

STK_EXPORT_AS(MPI_Topo_test, (int comm, int *topology)) {
    (void)comm;
    *topology = MS_UNDEFINED; /* No call that creates a topology is adapted. */
    return 0;
}

STK_EXPORT_AS(MPI_Comm_split, (int comm, int color, int key, int *result)) {
    MPI_Comm part = MPI_COMM_NULL;
    int code = PMPI_Comm_split(comm_of(comm), color == MS_UNDEFINED ? MPI_UNDEFINED : color, key, &part);
    *result = handle_of(part);
    return checked(code);
}

STK_EXPORT_AS(MPI_Comm_dup, (int comm, int *result)) {
    MPI_Comm copy = MPI_COMM_NULL;
    int code = PMPI_Comm_dup(comm_of(comm), &copy);
    *result = handle_of(copy);
    return checked(code);
}

STK_EXPORT_AS(MPI_Comm_free, (int *comm)) {
    MPI_Comm real = comm_of(*comm);
    *comm = MS_COMM_NULL;
    return checked(PMPI_Comm_free(&real));
}

STK_EXPORT_AS(MPI_Type_size, (int type, int *size)) { return checked(PMPI_Type_size(type_of(type), size)); }

STK_EXPORT_AS(MPI_Type_extent, (int type, MPI_Aint *extent)) {
    MPI_Aint lower;
    return checked(PMPI_Type_get_extent(type_of(type), &lower, extent));
}

STK_EXPORT_AS(MPI_Type_contiguous, (int count, int type, int *result)) {
    MPI_Datatype created = MPI_DATATYPE_NULL;
    int code = PMPI_Type_contiguous(count, type_of(type), &created);
    *result = MPI_Type_c2f(created);
    return checked(code);
}

STK_EXPORT_AS(MPI_Type_struct, (int count, int *lengths, MPI_Aint *offsets, int *types, int *result)) {
    MPI_Datatype created = MPI_DATATYPE_NULL, *members = malloc(sizeof(MPI_Datatype) * (size_t)count);
    if (!members)
        return MS_ERR_OTHER;
    for (int i = 0; i < count; i++)
        members[i] = type_of(types[i]);
    int code = PMPI_Type_create_struct(count, lengths, offsets, members, &created);
    free(members);
    *result = MPI_Type_c2f(created);
    return checked(code);
}

STK_EXPORT_AS(MPI_Type_commit, (int *type)) {
    MPI_Datatype real = type_of(*type);
    return checked(PMPI_Type_commit(&real));
}

STK_EXPORT_AS(MPI_Type_free, (int *type)) {
    MPI_Datatype real = type_of(*type);
    *type = MS_DATATYPE_NULL;
    return checked(PMPI_Type_free(&real));
}

STK_EXPORT_AS(MPI_Send, (void *data, int count, int type, int to, int tag, int comm)) {
    return checked(PMPI_Send(data, count, type_of(type), to, tag, comm_of(comm)));
}

STK_EXPORT_AS(MPI_Recv, (void *data, int count, int type, int from, int tag, int comm, MsStatus *status)) {
    MPI_Status real;
    int code = PMPI_Recv(data, count, type_of(type), source_of(from), tag_of(tag), comm_of(comm), &real);
    copy_status(&real, status);
    return checked(code);
}

STK_EXPORT_AS(MPI_Isend, (void *data, int count, int type, int to, int tag, int comm, int *request)) {
    MPI_Request real = MPI_REQUEST_NULL;
    int code = PMPI_Isend(data, count, type_of(type), to, tag, comm_of(comm), &real);
    *request = MPI_Request_c2f(real);
    return checked(code);
}

STK_EXPORT_AS(MPI_Irecv, (void *data, int count, int type, int from, int tag, int comm, int *request)) {
    MPI_Request real = MPI_REQUEST_NULL;
    int code = PMPI_Irecv(data, count, type_of(type), source_of(from), tag_of(tag), comm_of(comm), &real);
    *request = MPI_Request_c2f(real);
    return checked(code);
}

STK_EXPORT_AS(MPI_Wait, (int *request, MsStatus *status)) {
    MPI_Request real = *request == MS_REQUEST_NULL ? MPI_REQUEST_NULL : MPI_Request_f2c(*request);
    MPI_Status result = {0};
    int code = PMPI_Wait(&real, &result);
    *request = MS_REQUEST_NULL;
    copy_status(&result, status);
    return checked(code);
}

STK_EXPORT_AS(MPI_Probe, (int from, int tag, int comm, MsStatus *status)) {
    MPI_Status real;
    int code = PMPI_Probe(source_of(from), tag_of(tag), comm_of(comm), &real);
    copy_status(&real, status);
    return checked(code);
}

STK_EXPORT_AS(MPI_Test_cancelled, (const MsStatus *status, int *flag)) {
    *flag = status->cancelled;
    return 0;
}

STK_EXPORT_AS(MPI_Get_count, (const MsStatus *status, int type, int *count)) {
    int size = 1, code = PMPI_Type_size(type_of(type), &size);
    *count = size > 0 && status->bytes % size == 0 ? status->bytes / size : MS_UNDEFINED;
    return checked(code);
}

STK_EXPORT_AS(MPI_Barrier, (int comm)) { return checked(PMPI_Barrier(comm_of(comm))); }

STK_EXPORT_AS(MPI_Bcast, (void *data, int count, int type, int root, int comm)) {
    return checked(PMPI_Bcast(data, count, type_of(type), root, comm_of(comm)));
}

STK_EXPORT_AS(MPI_Allreduce, (void *in, void *out, int count, int type, int op, int comm)) {
    return checked(PMPI_Allreduce(in, out, count, type_of(type), op_of(op), comm_of(comm)));
}

STK_EXPORT_AS(MPI_Scan, (void *in, void *out, int count, int type, int op, int comm)) {
    return checked(PMPI_Scan(in, out, count, type_of(type), op_of(op), comm_of(comm)));
}

STK_EXPORT_AS(MPI_Allgather, (void *in, int sent, int in_type, void *out, int received, int out_type, int comm)) {
    return checked(PMPI_Allgather(in, sent, type_of(in_type), out, received, type_of(out_type), comm_of(comm)));
}

STK_EXPORT_AS(MPI_Allgatherv,
              (void *in, int sent, int in_type, void *out, int *counts, int *offsets, int out_type, int comm)) {
    return checked(PMPI_Allgatherv(in, sent, type_of(in_type), out, counts, offsets, type_of(out_type), comm_of(comm)));
}

STK_EXPORT_AS(MPI_Alltoall, (void *in, int sent, int in_type, void *out, int received, int out_type, int comm)) {
    return checked(PMPI_Alltoall(in, sent, type_of(in_type), out, received, type_of(out_type), comm_of(comm)));
}
