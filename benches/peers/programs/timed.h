/* The main function of a benchmark program: `program WORK COUNT` prints the answer and the seconds taken. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct work {
    const char *name;
    long (*run)(int count);
};

static int run_timed(char **words, const struct work *works)
{
    struct timespec start, end;
    long answer;

    while (strcmp(works->name, words[1]) != 0)
        works++;
    clock_gettime(CLOCK_MONOTONIC, &start);
    answer = works->run(atoi(words[2]));
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("%ld %.9f\n", answer, (double) (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec) / 1e9);
    return 0;
}
