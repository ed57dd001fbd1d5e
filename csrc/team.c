#include "team.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

/* The least multiplications in a part, and the least in a job that is cut finer than one part for
 * each thread, so that a thread that starts late takes less. */
#define GRAIN 16e3
#define FINE_WORK 4e5
/* Products follow one another within microseconds, and waking a thread takes far longer. So an
 * idle thread looks for work this many times before it sleeps. */
#define SPINS 20000
#define MOST_THREADS 256

struct jf_team {
    /* The job's parts in the high half, and the next to be taken in the low half. Whoever takes a
     * part may read `task` and `context`, which stay until all parts are done. */
    _Atomic uint64_t ticket;
    _Atomic jf_size done;
    _Atomic int sleepers, leaving;
    jf_task task;
    void *context;
    jf_team *outer;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    int threads, started;
    double patience;
    pthread_t workers[MOST_THREADS];
};

static _Thread_local jf_team *current;

static int untaken(uint64_t ticket)
{
    return (uint32_t)ticket < ticket >> 32;
}

static void relax(int spins)
{
    /* With more threads than free cores, the one that holds the work may be waiting for this core. */
    if (spins % 256 == 255)
        sched_yield();
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
}

static int take_part(jf_team *team)
{
    for (uint64_t ticket = team->ticket; untaken(ticket);)
        if (atomic_compare_exchange_weak(&team->ticket, &ticket, ticket + 1)) {
            team->task(team->context, (uint32_t)ticket, (jf_size)(ticket >> 32));
            team->done++;
            return 1;
        }
    return 0;
}

static void *work(void *argument)
{
    jf_team *team = argument;
    for (int spins = 0; !team->leaving; spins++) {
        if (take_part(team)) {
            spins = 0;
        } else if (spins < SPINS) {
            relax(spins);
        } else {
            pthread_mutex_lock(&team->lock);
            team->sleepers++;
            while (!untaken(team->ticket) && !team->leaving)
                pthread_cond_wait(&team->wake, &team->lock);
            team->sleepers--;
            pthread_mutex_unlock(&team->lock);
            spins = 0;
        }
    }
    return NULL;
}

static void wake_all(jf_team *team)
{
    pthread_mutex_lock(&team->lock);
    pthread_cond_broadcast(&team->wake);
    pthread_mutex_unlock(&team->lock);
}

/* Signals stay with the interpreter's threads. If one cannot start, the team does with fewer. */
static void hire(jf_team *team, int workers)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (team->started < workers && !pthread_create(team->workers + team->started, NULL, work, team))
        team->started++;
    if (team->started < workers)
        team->threads = team->started + 1;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

jf_team *jf_team_enter(int threads, double patience)
{
    jf_team *team = calloc(1, sizeof *team);
    if (team) {
        team->threads = threads < MOST_THREADS ? threads : MOST_THREADS;
        team->patience = patience;
        team->outer = current;
        pthread_mutex_init(&team->lock, NULL);
        pthread_cond_init(&team->wake, NULL);
        current = team;
    }
    return team;
}

void jf_team_leave(jf_team *team)
{
    current = team->outer;
    team->leaving = 1;
    wake_all(team);
    for (int i = 0; i < team->started; i++)
        pthread_join(team->workers[i], NULL);
    pthread_mutex_destroy(&team->lock);
    pthread_cond_destroy(&team->wake);
    free(team);
}

void jf_team_share(jf_task task, void *context, double work, jf_size most)
{
    jf_team *team = work < 2 * GRAIN || most < 2 ? NULL : current;
    if (!team || team->threads < 2 || (team->patience -= work) > 0) {
        task(context, 0, 1);
        return;
    }
    jf_size parts = work < FINE_WORK ? team->threads : 4 * team->threads;
    parts = parts < most ? parts : most;
    parts = parts < work / GRAIN ? parts : (jf_size)(work / GRAIN);
    int workers = (parts < team->threads ? (int)parts : team->threads) - 1;
    if (team->started < workers)
        hire(team, workers);
    team->task = task, team->context = context, team->done = 0;
    team->ticket = (uint64_t)parts << 32;
    if (team->sleepers)
        wake_all(team);
    /* A product inside a part runs whole. */
    current = NULL;
    while (take_part(team)) {}
    for (int spins = 0; team->done < parts; spins++)
        relax(spins);
    current = team;
}
