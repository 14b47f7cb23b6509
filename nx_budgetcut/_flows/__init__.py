"""What only the backend asks: cuts between two nodes, cut trees and connectivity classes."""
