/* What programs use as host variables from the headers of C and POSIX. The scanner reads this in their place.
 * Only names and kinds count: the compiler works out sizes from the real headers. */
#define INT_MAX 2147483647
#define UINT_MAX 4294967295U
#define LONG_MAX 9223372036854775807L
#define __WORDSIZE 64
extern int optind;
extern char *optarg;
struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; };
struct timeval { long tv_sec, tv_usec; };
struct timespec { long tv_sec, tv_nsec; };
struct timeb { long time; unsigned short millitm; };
struct stat { unsigned long st_ino, st_nlink; unsigned st_mode, st_uid, st_gid; long st_size, st_atime, st_mtime, st_ctime; };
struct dirent { char d_name[SOME]; };
struct passwd { char *pw_name, *pw_gecos, *pw_dir, *pw_shell; unsigned pw_uid, pw_gid; };
struct utsname { char sysname[SOME], nodename[SOME], release[SOME], version[SOME], machine[SOME]; };
