// An iterated local search over orders of the jobs: the example of a program as a solver.
//
//     c++ -O2 -o ils ils.cpp
//     ./ils INSTANCE SEED TIME_LIMIT [ITERATIONS]
//
// With ITERATIONS it ignores the clock, so that a seed gives the same answer on every machine.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <numeric>
#include <random>
#include <string>
#include <vector>

using Time = std::int64_t;
using Order = std::vector<int>;

const int KICK_MOVES = 3;         // enough to leave a local optimum, and few enough to keep most of it
const int PATIENCE_PER_JOB = 20;  // a descent ends after so many moves in a row that gain nothing

struct Instance {
    int n = 0;
    std::vector<Time> p1, p2;
    std::vector<std::vector<int>> conflicts;  // of each job
};

// The file has "n m", then n lines "p1 p2", then m lines "u v" of jobs in conflict, numbered from 0.
bool read(const char* path, Instance& instance) {
    std::ifstream file(path);
    long long m = 0;
    if (!(file >> instance.n >> m)) return false;
    instance.p1.resize(instance.n);
    instance.p2.resize(instance.n);
    instance.conflicts.resize(instance.n);
    for (int job = 0; job < instance.n; ++job) file >> instance.p1[job] >> instance.p2[job];
    for (int u, v; m > 0 && file >> u >> v; --m) {
        instance.conflicts.at(u).push_back(v);
        instance.conflicts.at(v).push_back(u);
    }
    return bool(file);
}

// As flowshop.schedule_in_order: a job starts once M1 is free and its earlier conflicts have left M2.
Time makespan(const Instance& instance, const Order& order) {
    std::vector<Time> leaves(instance.n, 0);  // when each job leaves M2. An operation of length 0 blocks nothing
    Time free1 = 0, free2 = 0;
    for (int job : order) {
        if (instance.p1[job] > 0)
            for (int other : instance.conflicts[job]) free1 = std::max(free1, leaves[other]);
        free1 += instance.p1[job];
        if (instance.p2[job] > 0) leaves[job] = free2 = std::max(free1, free2) + instance.p2[job];
    }
    return std::max(free1, free2);
}

// Each machine does all its work, and some job must pass the other machine before or after that.
Time load_bound(const Instance& instance) {
    if (instance.n == 0) return 0;
    auto sum = [](const std::vector<Time>& p) { return std::accumulate(p.begin(), p.end(), Time{0}); };
    auto least = [](const std::vector<Time>& p) { return *std::min_element(p.begin(), p.end()); };
    return std::max(sum(instance.p1) + least(instance.p2), least(instance.p1) + sum(instance.p2));
}

Order with_one_job_moved(Order order, std::mt19937_64& rng) {
    auto from = order.begin() + rng() % order.size();
    int job = *from;
    order.erase(from);
    order.insert(order.begin() + rng() % (order.size() + 1), job);
    return order;
}

void print(const Order& order, long long iterations) {
    std::cout << "order";
    for (int job : order) std::cout << ' ' << job;
    std::cout << "\nmetric iterations " << iterations << std::endl;  // flushed, so it counts if we are killed
}

int main(int argc, char** argv) {
    auto began = std::chrono::steady_clock::now();
    Instance instance;
    if (argc < 4 || argc > 5 || !read(argv[1], instance)) {
        std::cerr << "usage: ils INSTANCE SEED TIME_LIMIT [ITERATIONS], with a readable INSTANCE\n";
        return 2;
    }
    std::mt19937_64 rng(std::stoull(argv[2]));  // a sweep's seeds do not fit an int
    const std::chrono::duration<double> time_limit(std::stod(argv[3]));
    const bool is_counted = argc == 5;
    const long long most_iterations = is_counted ? std::stoll(argv[4]) : INT64_MAX;
    const Time bound = load_bound(instance);
    std::cout << "bound " << bound << '\n';

    Order best(instance.n);
    std::iota(best.begin(), best.end(), 0);
    Time best_length = makespan(instance, best);
    long long iterations = 0;
    print(best, iterations);
    auto goes_on = [&] {
        return best_length > bound && (is_counted || std::chrono::steady_clock::now() - began < time_limit);
    };
    for (; iterations < most_iterations && goes_on(); ++iterations) {
        Order current = best;
        for (int move = 0; move < KICK_MOVES; ++move) current = with_one_job_moved(current, rng);
        Time length = makespan(instance, current);
        for (int idle = 0; idle < PATIENCE_PER_JOB * instance.n && goes_on(); ++idle) {
            Order next = with_one_job_moved(current, rng);
            Time next_length = makespan(instance, next);
            if (next_length > length) continue;
            if (next_length < length) idle = 0;
            current = next;
            length = next_length;
            if (length < best_length) print(current, iterations);
            if (length <= best_length) best = current;
            best_length = std::min(best_length, length);
        }
    }
    std::cout << "metric iterations " << iterations << std::endl;
}
