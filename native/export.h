#ifndef STEKLOFF_EXPORT_H
#define STEKLOFF_EXPORT_H

#define STK_EXPORT __attribute__((visibility("default")))

/* The C name differs from the exported one, which <mpi.h> declares with other types. */
#define STK_EXPORT_AS(name, parameters)                                                                                \
    STK_EXPORT int adapt_##name parameters __asm__(#name);                                                             \
    int adapt_##name parameters

#endif
