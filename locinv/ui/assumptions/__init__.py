"""What a study rests on where its files lacked figures."""
