/* A number wall by the frame theorem, as a plain loop. It is the peer in wall.py.
 *
 * Usage: wall P SIZE REPEAT, with 3·SIZE - 2 residues on standard input. It prints, as JSON, the best
 * time, the megabytes of the wall, and the sum of n·H_n over SIZE orders n and SIZE shifts.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static int p, length, *inverse;
static unsigned char *cells;

/* W(n, c), for the shift c - n + 1. */
#define W(n, c) cells[((n) + 1L) * length + (c)]

static int over(int a, int b) { return a * inverse[b] % p; }

/* The cell under the zero or the southern frame at (n - 1, c), of a window with this top row. */
static int under_window(int n, int c, int top, int left, int right) {
    int g = right - left - 1, bottom = top + g + 1, k = right - c;
    if (left < top || right >= length - top || n < bottom) return 0;
    int a = W(top, left + k), b = W(top + k, left), east = W(bottom - k, right);
    if (n == bottom) return over(b * east % p * (g & k & 1 ? p - 1 : 1) % p, a);
    int d = W(bottom, c), sign = k & 1 ? p - 1 : 1;
    int P = over(a, W(top, left + k - 1)), Q = over(b, W(top + k - 1, left));
    int R = over(east, W(bottom - k + 1, right)), S = over(d, W(bottom, c + 1));
    int sum = over(Q * W(top - 1, left + k), a) + sign * over(P * W(top + k, left - 1), b) +
              (p - sign) * over(S * W(bottom - k, right + 1), east);
    return over(sum % p * d, R);
}

static void fill(int size, int *tops, int *lefts, int *rights) {
    for (int n = 1; n <= size; n++) {
        int first = n - 1, last = length - n;
        for (int c = first; n > 1 && c <= last; c++) {
            int north = W(n - 1, c), above = W(n - 2, c);
            W(n, c) = above ? over(north * north + (p - W(n - 1, c - 1)) * W(n - 1, c + 1), above)
                            : under_window(n, c, tops[c], lefts[c], rights[c]);
        }
        for (int c = first; c <= last; c++) {
            if (W(n, c) || !W(n - 1, c)) continue;
            int left = c - 1, right = c;
            while (right <= last && !W(n, right)) right++;
            for (; c < right; c++) tops[c] = n - 1, lefts[c] = left, rights[c] = right;
        }
    }
}

int main(int count, char **arguments) {
    if (count != 4) return 2;
    p = atoi(arguments[1]);
    int size = atoi(arguments[2]), repeat = atoi(arguments[3]);
    length = 3 * size - 2;
    cells = calloc(size + 2, length);
    inverse = calloc(p, sizeof(int));
    int *windows = calloc(3 * length, sizeof(int));
    for (int a = 1; a < p; a++)
        for (int b = 1; b < p; b++)
            if (a * b % p == 1) inverse[a] = b;
    for (int c = 0; c < length; c++) {
        if (scanf("%hhu", &W(1, c)) != 1) return 2;
        W(0, c) = 1;
    }
    double best = 1e9;
    while (repeat--) {
        struct timespec began, ended;
        clock_gettime(CLOCK_MONOTONIC, &began);
        fill(size, windows, windows + length, windows + 2 * length);
        clock_gettime(CLOCK_MONOTONIC, &ended);
        double seconds = ended.tv_sec - began.tv_sec + (ended.tv_nsec - began.tv_nsec) / 1e9;
        if (seconds < best) best = seconds;
    }
    long sum = 0;
    for (int n = 1; n <= size; n++)
        for (int c = n - 1; c < n - 1 + size; c++) sum += n * (n & 2 ? (p - W(n, c)) % p : W(n, c));
    printf("[%f, %f, %ld]\n", best, (size + 2.0) * length / (1 << 20), sum);
    return 0;
}
