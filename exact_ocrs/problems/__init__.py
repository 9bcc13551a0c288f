"""What an instance means, with its elements as positions: the `Problem` that all the mathematics works on."""
