/* The bootstrap filter of Conn (2008) on sedar17, one particle at a time, as a careful first version would be:
   Newton's method starts from last year's F, and resampling is a single pass. Run it in pipelines/data/sedar17. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AGES = 11, CLASSES = 2 * AGES, FIRST = 1901, RECORDED = 1950, LAST = 2007 };

typedef struct {
    double r0, h, sigma, f, index, n[CLASSES];
    int founder;
} Particle;

static double m[CLASSES], s[CLASSES], w[CLASSES], mature[CLASSES], landings[LAST + 1], trend[LAST + 1];
static double unfished[CLASSES], phi0;

static double uniform(void) { return drand48() + 0x1p-50; }
static double normal(void) { return sqrt(-2 * log(uniform())) * cos(2 * M_PI * uniform()); }

static FILE *open_table(const char *name) {
    char header[200];
    FILE *file = fopen(name, "r");
    if (!file || !fgets(header, sizeof header, file)) { perror(name); exit(1); }
    return file;
}

static void read_series(const char *name, double *series) {
    FILE *file = open_table(name);
    int year;
    double value;
    while (fscanf(file, "%d,%lf", &year, &value) == 2) series[year] = value;
    fclose(file);
}

static void read_inputs(void) {
    char line[200];
    FILE *file = open_table("biology.csv");
    for (int i = 0; i < CLASSES && fgets(line, sizeof line, file); i++) {
        sscanf(line, "%*[^,],%*d,%lf,%lf,%lf,%lf", &m[i], &s[i], &w[i], &mature[i]);
        w[i] *= 0.45359237e-3;
        unfished[i] = i % AGES == 0 ? 0.5 : unfished[i - 1] * exp(-m[i - 1]);
        if (i % AGES == AGES - 1) unfished[i] /= 1 - exp(-m[i]);
        phi0 += unfished[i] * mature[i] * w[i];
    }
    fclose(file);
    read_series("landings.csv", landings);
    read_series("biomass_trend.csv", trend);
    for (int year = FIRST; year < RECORDED; year++) landings[year] = landings[RECORDED] * (year - 1900) / 50;
}

static int solve_f(Particle *p, double target) {
    for (int i = 0; i < 50; i++) {
        double total = 0, slope = 0;
        for (int a = 0; a < CLASSES; a++) {
            double z = m[a] + p->f * s[a], survival = exp(-z), share = p->f * s[a] / z, biomass = p->n[a] * w[a];
            total += biomass * share * (1 - survival);
            slope += biomass * s[a] * ((1 - share) * (1 - survival) / z + share * survival);
        }
        double step = (target - total) / slope;
        p->f = fmax(0, p->f + step);
        if (p->f > 5) return 0;
        if (step * step <= 2e-9 * p->f) return 1;
    }
    return 0;
}

static double advance(Particle *p, int year) {
    double low = year < RECORDED ? 0 : year < 1982 ? 0.05 : 0.15, high = year < 1982 ? 2 : 1.05;
    if (!solve_f(p, landings[year]) || p->f < low || p->f > high) return 0;

    double index = 0, ssb = 0, weight = 1;
    for (int a = 0; a < CLASSES; a++) {
        double half = exp(-(m[a] + p->f * s[a]) / 2);
        index += p->n[a] * half * s[a] * w[a];
        p->n[a] *= half * half;
    }
    if (trend[year - 1] > 0) {
        double error = (index / p->index - trend[year] / trend[year - 1]) / 0.1;
        weight = exp(-error * error / 2);
    }
    p->index = index;

    for (double *n = p->n; n < p->n + CLASSES; n += AGES) {
        n[AGES - 1] += n[AGES - 2];
        for (int a = AGES - 2; a > 0; a--) n[a] = n[a - 1];
    }
    for (int a = 1; a < AGES; a++) ssb += p->n[a] * mature[a] * w[a];
    double recruits = 0.8 * p->r0 * p->h * ssb / (0.2 * phi0 * p->r0 * (1 - p->h) + (p->h - 0.2) * ssb);
    p->n[0] = p->n[AGES] = recruits * (year >= RECORDED ? exp(p->sigma * normal()) : 1) / 2;
    return weight;
}

int main(int argc, char **argv) {
    int count = argc > 1 ? atoi(argv[1]) : 50000, survivors = 0;
    Particle *now = calloc(count, sizeof *now), *next = calloc(count, sizeof *next);
    double *cumulative = calloc(count, sizeof(double)), *picks = calloc(count + 1, sizeof(double)), r0 = 0, h = 0;
    read_inputs();
    srand48(argc > 2 ? atoi(argv[2]) : 1);
    for (int i = 0; i < count; i++) {
        now[i] = (Particle){1e7 + 5e7 * uniform(), 0.25 + 0.7 * uniform(), 0.35 + 0.45 * uniform(), .founder = i};
        for (int a = 0; a < CLASSES; a++) now[i].n[a] = now[i].r0 * unfished[a];
    }
    for (int year = FIRST; year <= LAST; year++) {
        double total = 0, span = 0;
        for (int i = 0; i < count; i++) cumulative[i] = total += advance(&now[i], year);
        for (int i = 0; i <= count; i++) picks[i] = span -= log(uniform());
        for (int i = 0, parent = 0; i < count; i++) {
            while (parent < count - 1 && cumulative[parent] <= picks[i] / span * total) parent++;
            next[i] = now[parent];
        }
        Particle *old = now;
        now = next;
        next = old;
    }
    for (int i = 0; i < count; i++) {
        r0 += now[i].r0 / count;
        h += now[i].h / count;
        survivors += i == 0 || now[i].founder != now[i - 1].founder;
    }
    printf("mean r0 %.3g, mean h %.3f, %d survivors\n", r0, h, survivors);
}
