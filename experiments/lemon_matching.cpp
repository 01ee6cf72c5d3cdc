// Step 1 alone, by LEMON's MaxMatching on Tutte's gadget.
// Reads "n m" and m edges from standard input. Prints the size of a maximum 2-matching, and the seconds
// that the matching took without reading and without building the gadget.
#include <chrono>
#include <iostream>

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

int main() {
    std::ios::sync_with_stdio(false);
    int n, m;
    std::cin >> n >> m;
    lemon::SmartGraph gadget;
    for (int copy = 0; copy < 2 * n; ++copy) gadget.addNode();
    for (int edge = 0; edge < m; ++edge) {
        const lemon::SmartGraph::Node ends[] = {gadget.addNode(), gadget.addNode()};
        gadget.addEdge(ends[0], ends[1]);
        for (const auto end : ends) {
            int vertex;
            std::cin >> vertex;
            gadget.addEdge(end, gadget.nodeFromId(2 * vertex));
            gadget.addEdge(end, gadget.nodeFromId(2 * vertex + 1));
        }
    }
    const auto began = std::chrono::steady_clock::now();
    lemon::MaxMatching<lemon::SmartGraph> matching(gadget);
    matching.run();
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
    std::cout << matching.matchingSize() - m << ' ' << spent.count() << '\n';
}
