// Step 1 alone, by LEMON's MaxMatching on Tutte's gadget.
// Reads "n m" and m edges from standard input. Prints the size of a maximum 2-matching, and the seconds
// that it took to build the gadget and match it.
#include <chrono>
#include <iostream>
#include <vector>

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

int main() {
    std::ios::sync_with_stdio(false);
    int n, m;
    std::cin >> n >> m;
    std::vector<int> vertices(2 * m);
    for (int &vertex : vertices) std::cin >> vertex;

    const auto began = std::chrono::steady_clock::now();
    lemon::SmartGraph gadget;
    gadget.reserveNode(2 * n + 2 * m);
    gadget.reserveEdge(5 * m);
    for (int copy = 0; copy < 2 * n; ++copy) gadget.addNode();
    for (int edge = 0; edge < m; ++edge) {
        const lemon::SmartGraph::Node ends[] = {gadget.addNode(), gadget.addNode()};
        gadget.addEdge(ends[0], ends[1]);
        for (int side = 0; side < 2; ++side) {
            const int vertex = vertices[2 * edge + side];
            gadget.addEdge(ends[side], gadget.nodeFromId(2 * vertex));
            gadget.addEdge(ends[side], gadget.nodeFromId(2 * vertex + 1));
        }
    }
    lemon::MaxMatching<lemon::SmartGraph> matching(gadget);
    matching.run();
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
    std::cout << matching.matchingSize() - m << ' ' << spent.count() << '\n';
}
