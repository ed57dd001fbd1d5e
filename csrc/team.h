/* Threads that share the large products of one calling thread.
 *
 * A team lives for one call of the library and starts its threads when it first needs them, so
 * nothing is left to go wrong after a fork. */
#ifndef JF_TEAM_H
#define JF_TEAM_H

#include "simd.h"

typedef struct jf_team jf_team;

/* Gives the calling thread a team, until it leaves. NULL if there is no memory for one. Work is
 * shared once it has added up to `patience` multiplications. */
jf_team *jf_team_enter(int threads, double patience);
void jf_team_leave(jf_team *team);

/* Runs task(context, part, parts) for every part, where `work` multiplications are worth at most
 * `most` parts. Without a team, or with little work, there is one part. */
typedef void (*jf_task)(void *context, jf_size part, jf_size parts);
void jf_team_share(jf_task task, void *context, double work, jf_size most);

#endif
