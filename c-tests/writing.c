/* Writing a file loses nothing that was there, and no way in which it fails ends the host. */
#define _XOPEN_SOURCE 700
#include "shapes.h"
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static dsm_map *map;
static dsm_grid *grid;
static long saved_size;

static struct stat about(const char *path) {
    struct stat found;
    memset(&found, 0, sizeof found);
    CHECK(!lstat(path, &found));
    return found;
}

static void put(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    if (!file || fputs(text, file) < 0 || fclose(file)) exit(2);
}

static int holds_at(const char *path, long offset, const char *text) {
    char found[16] = {0};
    FILE *file = fopen(path, "r");
    int same = file && !fseek(file, offset, SEEK_SET) && fread(found, strlen(text), 1, file) && !strcmp(found, text);
    return file && !fclose(file) && same;
}

static void standard_output_is_added_to(int mode) {
    int kept, log = open("log", O_WRONLY | O_CREAT | O_TRUNC | mode, 0600), written;
    fflush(stdout);
    kept = dup(1);
    dup2(log, 1);
    written = write(1, "before", 6) == 6 && dsm_save_file(map, "/dev/stdout") == DSM_OK && write(1, "after", 5) == 5;
    dup2(kept, 1);
    CHECK(written && !close(kept) && !close(log));
    CHECK(holds_at("log", 0, "before") && holds_at("log", 6 + saved_size, "after") && !remove("log"));
}

static void a_descriptor_is_added_to(void) {
    char path[32];
    int log = open("log", O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0600);
    snprintf(path, sizeof path, "/dev/fd/%d", log);
    CHECK(write(log, "before", 6) == 6 && dsm_save_file(map, path) == DSM_OK && !close(log));
    CHECK(holds_at("log", 0, "before") && about("log").st_size == 6 + saved_size && !remove("log"));
}

static void links_stay(void) {
    CHECK(!mkdir("in", 0700) && !symlink("../far", "in/near") && !symlink("in/near", "link"));
    OK(dsm_save_file(map, "link"));
    CHECK(S_ISLNK(about("link").st_mode) && S_ISLNK(about("in/near").st_mode) && about("far").st_size == saved_size);
    put("far", "old");
    CHECK(!link("far", "twin") && dsm_save_file(map, "twin") == DSM_OK && about("far").st_size == saved_size);
    CHECK(!symlink("circle", "circle"));
    FAILS(dsm_save_file(map, "circle"), DSM_ERR_IO, "links");
    CHECK(!remove("link") && !remove("in/near") && !remove("in") && !remove("far") && !remove("twin") &&
          !remove("circle"));
}

static void the_owner_stays(void) {
    struct stat before, after;
    put("owned", "old");
    if (chown("owned", 1234, 5678)) puts("the owner is not changed first: only root may give a file away");
    CHECK(!chmod("owned", 0640));
    before = about("owned");
    OK(dsm_save_file(map, "owned"));
    after = about("owned");
    CHECK(after.st_uid == before.st_uid && after.st_gid == before.st_gid && after.st_mode == before.st_mode);
    CHECK(after.st_size == saved_size && !remove("owned"));
}

static void a_closed_pipe_gives_a_status(void) {
    sigset_t mask;
    int status;
    pid_t reader;
    signal(SIGPIPE, SIG_DFL);
    CHECK(!mkfifo("pipe", 0600) && !fflush(stdout));
    if (!(reader = fork())) execlp("sh", "sh", "-c", ": < pipe", (char *)NULL), _exit(2);
    FAILS(dsm_grid_write(grid, "pipe", DSM_FORMAT_CSV, NULL), DSM_ERR_IO, "pipe");
    CHECK(waitpid(reader, &status, 0) == reader && !remove("pipe"));
    CHECK(!sigprocmask(SIG_BLOCK, NULL, &mask) && !sigismember(&mask, SIGPIPE));
}

static void a_limit_on_size_gives_a_status(void) {
    struct rlimit limit, small;
    dsm_status plain, linked;
    put("plain", "old");
    put("linked", "old");
    CHECK(!link("linked", "twin") && !getrlimit(RLIMIT_FSIZE, &limit));
    small = limit;
    small.rlim_cur = 100;
    setrlimit(RLIMIT_FSIZE, &small);
    plain = dsm_save_file(map, "plain");
    linked = dsm_save_file(map, "linked");
    setrlimit(RLIMIT_FSIZE, &limit);
    CHECK(plain == DSM_ERR_IO && linked == DSM_ERR_IO && about("plain").st_size == 3 && about("twin").st_size == 3);
    CHECK(!remove("plain") && !remove("linked") && !remove("twin"));
}

int main(void) {
    char folder[] = "writing-XXXXXX";
    dsm_map *forward = forward_of(with_cassini(empty_region(), oval), DSM_DISK, tolerance(1e-4));
    dsm_grid_options *options;
    OK(cdsm_backward_new(forward, NULL, &map));
    OK(dsm_grid_options_new(&options));
    /* More than a pipe holds. */
    OK(dsm_grid_options_set_size(options, 65, 33));
    OK(dsm_grid_new(map, options, &grid));
    if (!mkdtemp(folder) || chdir(folder)) return 2;
    OK(dsm_save_file(map, "plain"));
    saved_size = (long)about("plain").st_size;

    standard_output_is_added_to(0);
    standard_output_is_added_to(O_APPEND);
    a_descriptor_is_added_to();
    links_stay();
    the_owner_stays();
    a_closed_pipe_gives_a_status();
    a_limit_on_size_gives_a_status();
    /* Only an empty folder can be removed. */
    CHECK(!chdir("..") && !remove(folder));
    dsm_grid_options_free(options);
    dsm_grid_free(grid);
    dsm_free(map);
    dsm_free(forward);
    return finish();
}
