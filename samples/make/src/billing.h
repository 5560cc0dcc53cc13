#define NAME_LENGTH 30
#define BATCH 50

struct invoice {
    int id;
    char customer[NAME_LENGTH + 1];
    double total;
};

void login(char *credentials);
void fail(char *doing);
