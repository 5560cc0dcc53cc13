/* The extended communications area, which statements fill under ORACA=YES.
 *
 * ORACA_STORAGE_CLASS, ORACA_INIT and ORACA_NONE work as their kin in sqlca.h do. */
#ifndef ORACA
#define ORACA 1

struct oraca {
    char oracaid[8];
    long oracabc;
    long oracchf, oradbgf, orahchf; /* no effect */
    long orastxtf;                  /* when to save the statement's text, file and line */
    struct {
        unsigned short orastxtl;
        char orastxtc[70];
    } orastxt;
    struct {
        unsigned short orasfnml;
        char orasfnmc[70];
    } orasfnm;
    long oraslnr;
    long orahoc, oramoc, oracoc, oranor; /* always zero, as no cache limits the cursors */
    long oranpr, oranex;                 /* statements parsed and executed */
};

#define ORASTFNON 0 /* never */
#define ORASTFERR 1 /* on an error */
#define ORASTFWRN 2 /* on an error or a warning */
#define ORASTFANY 3 /* always */

#ifndef ORACA_NONE
#ifdef ORACA_STORAGE_CLASS
ORACA_STORAGE_CLASS
#elif defined __GNUC__
__attribute__((__weak__))
#endif
struct oraca oraca
#ifdef ORACA_INIT
    = { { 'O', 'R', 'A', 'C', 'A', ' ', ' ', ' ' }, sizeof(struct oraca), 0, 0, 0, 0, { 0, { 0 } }, { 0, { 0 } },
        0, 0, 0, 0, 0, 0, 0 }
#endif
    ;
#endif

#endif
